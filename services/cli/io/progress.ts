const QUIET_MS = 2000;

/** Shows what a long run is doing, on standard error. A short run prints nothing. */
export class Progress {
  private shownAtMs = Date.now();
  private onScreen = false;

  constructor(private readonly quietMs = QUIET_MS) {}

  show(text: string): void {
    const { isTTY } = process.stderr;
    if (Date.now() - this.shownAtMs < (isTTY && this.onScreen ? 100 : this.quietMs)) return;
    this.shownAtMs = Date.now();
    this.onScreen = isTTY;
    process.stderr.write(isTTY ? `\r\x1b[K${text}` : `${text}\n`);
  }

  clear(): void {
    if (this.onScreen) process.stderr.write('\r\x1b[K');
    this.onScreen = false;
  }
}

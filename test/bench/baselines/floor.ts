// Reads files, parses each line and keeps nothing. It prints the number of lines.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';

async function main(files: string[]): Promise<void> {
  let lines = 0;
  for (const file of files) {
    // A listener, since `for await` would slow the floor by a promise a line.
    const reader = createInterface({ input: createReadStream(file), crlfDelay: Number.POSITIVE_INFINITY });
    reader.on('line', (line) => {
      if (JSON.parse(line)) lines++;
    });
    await once(reader, 'close');
  }
  process.stdout.write(String(lines));
}

void main(process.argv.slice(2));

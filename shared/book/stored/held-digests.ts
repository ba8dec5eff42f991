/** What the reconciler has of one book, so that the book sends again only the rest. */
export interface HeldDigests {
  markets(): Promise<ReadonlySet<string>>;
  days(fund: string): Promise<ReadonlySet<string>>;
}

import type { RegisterLine, RegisterOptions } from '../../../contracts/duties/register';
import type { Terms } from '../../../contracts/terms/terms';
import type { Decimal } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { invalidAt } from '../reading/refusals';

/** The fund and day that a register is sent for, and how to read it. */
export interface ExpectedRegister {
  terms: Terms;
  /** The file's own date may be from the trading day of the register until the day before the next trading day. */
  from: string;
  until: string;
  options: RegisterOptions;
}

export type HolderLine = Omit<RegisterLine, 'units'> & { units: Decimal };

export interface Owner {
  name: string;
  idNumber: string | undefined;
  accounts: string[];
  category: string | undefined;
  units: Decimal;
  /** In the order of the terms' classes. */
  byClass: Decimal[];
}

const NOTHING = /^([-–—/0\s]*|无|n\/?a|null|none)$/i;
const ACCOUNTS_KEPT = 100;

const given = (text: string | undefined) => (text === undefined || NOTHING.test(text) ? undefined : text);
/** A masked number such as 1101****1234 cannot identify a holder, since many share it. */
const usable = (text: string | undefined) => (text?.includes('*') ? undefined : text);
const classLabel = (text: string) => text.toLowerCase().replace(/\s|class|类份额|类/g, '');

/** Gathers a register's lines into holders. One holder may have many: for classes, accounts and sales agents. */
export class HolderList {
  readonly classes: string[];
  private readonly aliases = new Map<string, number>();
  private readonly lines: (HolderLine & { index: number })[] = [];
  private readonly idOfAccount = new Map<string, string>();

  constructor(private readonly expected: ExpectedRegister) {
    this.classes = expected.terms.classes.map(({ id }) => id);
    for (const [index, id] of this.classes.entries()) this.aliases.set(id, index);
    for (const pair of expected.options.classes?.split(',') ?? []) {
      const [alias = '', id = ''] = pair.split(':').map((part) => part.trim());
      if (!this.classes.includes(id)) throw this.unknownClass('classes', id);
      this.aliases.set(alias, this.classes.indexOf(id));
    }
  }

  /** The class that a text names, be it `A`, `A类` or `Class A`. */
  classNamed(text: string): number | undefined {
    const known = this.aliases.get(text);
    if (known !== undefined) return known;
    const index = this.classes.findIndex((id) => classLabel(id) === classLabel(text));
    if (index >= 0) this.aliases.set(text, index);
    return this.aliases.get(text);
  }

  add(line: HolderLine, place: () => string): void {
    if (line.class === undefined && this.classes.length > 1)
      throw invalidAt(place(), `it names no class, and the fund has ${this.classes.join(', ')}`);
    const index = line.class === undefined ? 0 : this.classNamed(line.class);
    if (index === undefined) throw this.unknownClass(place(), line.class);
    if (line.units < 0n) throw invalidAt(place(), 'its units are below zero');
    if (line.units === 0n) return;
    const [idNumber, account] = [given(line.idNumber)?.toUpperCase(), given(line.account)];
    if (idNumber === undefined && this.expected.terms.register?.idNumbers)
      throw invalidAt(place(), "it has no identity number, which the terms' register.idNumbers asks for");
    if (idNumber && usable(idNumber) && account && usable(account)) this.idOfAccount.set(account, idNumber);
    this.lines.push({ name: line.name, idNumber, account, category: line.category, units: line.units, index });
  }

  /** The holders, largest first, and how many of them are known by nothing but their name. */
  owners(): { owners: Owner[]; byName: number } {
    const found = new Map<string, Owner>();
    let byName = 0;
    for (const { name, idNumber, account, category, units, index } of this.lines) {
      const id = usable(idNumber) ?? (account && this.idOfAccount.get(account));
      const key = id ? `i${id}` : usable(account) ? `a${account}` : `n${name}\n${idNumber}\n${account}`;
      let owner = found.get(key);
      if (!owner) {
        const accounts = account ? [account] : [];
        owner = { name, idNumber: id || idNumber, accounts, category, units: 0n, byClass: this.classes.map(() => 0n) };
        found.set(key, owner);
        if (key.startsWith('n')) byName++;
      }
      if (account && owner.accounts.length < ACCOUNTS_KEPT && !owner.accounts.includes(account))
        owner.accounts.push(account);
      owner.units += units;
      owner.byClass[index] = (owner.byClass[index] ?? 0n) + units;
    }
    const owners = [...found.values()].sort((a, b) => (a.units === b.units ? 0 : a.units < b.units ? 1 : -1));
    return { owners, byName };
  }

  private unknownClass(place: string, name: string | undefined) {
    const remedy = `say which it is with classes=NAME:${this.classes[0]}`;
    return invalidAt(place, `${quoted(name)} is not a class of the terms (${this.classes.join(', ')}); ${remedy}`);
  }
}

export function requireDate(date: string | undefined, { from, until }: ExpectedRegister, place: () => string): void {
  if (date !== undefined && (date < from || date > until))
    throw invalidAt(place(), `this is the register of ${date}, and it was sent for ${from}`);
}

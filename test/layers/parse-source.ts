import type * as Ast from '@swc/core';
import { parseSync } from '@swc/core';

export interface Mention {
  /** The module as the source names it. Absent if the name is computed. */
  specifier: string | undefined;
  /** False if the module is not loaded when the code runs, as when only its types are used. */
  loads: boolean;
}

export interface ParsedSource {
  mentions: Mention[];
  /** The clock, the process, the network and timers, where the file reaches them without an import. */
  impureUses: string[];
}

type Node = Ast.ModuleItem | Ast.Expression | Ast.TsType;

const isNode = (value: object): value is Node => 'type' in value;

function walk(value: unknown, visit: (node: Node) => void): void {
  if (typeof value !== 'object' || value === null) return;
  if (isNode(value)) visit(value);
  for (const child of Object.values(value)) walk(child, visit);
}

/** A name such as `require` or `Date.now`, or nothing for any other expression. */
function nameOf(node: Ast.Expression | Ast.Super | Ast.Import | Ast.ComputedPropName): string {
  if (node.type === 'Import') return 'import';
  if (node.type === 'Identifier') return node.value;
  return node.type === 'MemberExpression' ? `${nameOf(node.object)}.${nameOf(node.property)}` : '';
}

function textOf(node: Ast.Expression | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.raw;
  return node?.type === 'StringLiteral' ? node.value : undefined;
}

function namesOnlyTypes({ typeOnly, specifiers }: Ast.ImportDeclaration | Ast.ExportNamedDeclaration): boolean {
  return typeOnly || (specifiers.length > 0 && specifiers.every((each) => 'isTypeOnly' in each && each.isTypeOnly));
}

function mentionIn(node: Node): Mention | undefined {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportNamedDeclaration':
      return node.source ? { specifier: node.source.value, loads: !namesOnlyTypes(node) } : undefined;
    case 'ExportAllDeclaration':
      return { specifier: node.source.value, loads: !('typeOnly' in node && node.typeOnly) };
    case 'TsImportEqualsDeclaration':
      if (node.moduleRef.type !== 'TsExternalModuleReference') return undefined;
      return { specifier: node.moduleRef.expression.value, loads: !node.isTypeOnly };
    case 'TsImportType':
      return { specifier: node.argument.value, loads: false };
    case 'TsModuleDeclaration':
      return node.id.type === 'StringLiteral' ? { specifier: node.id.value, loads: false } : undefined;
    case 'CallExpression': {
      const callee = nameOf(node.callee);
      if (!['import', 'require', 'require.resolve'].includes(callee)) return undefined;
      return { specifier: textOf(node.arguments[0]?.expression), loads: callee !== 'require.resolve' };
    }
    default:
      return undefined;
  }
}

const IMPURE_CALLS = ['Date', 'fetch', 'setTimeout', 'setInterval', 'setImmediate'];
const IMPURE_MEMBERS = /^(Date\.now|(process|performance|globalThis|global)\.\w*|XLSX\.(read|write)File\w*)$/;

function impureUseIn(node: Node): string | undefined {
  if (node.type === 'NewExpression' && nameOf(node.callee) === 'Date' && !node.arguments?.length) return 'new Date()';
  if (node.type === 'CallExpression' && IMPURE_CALLS.includes(nameOf(node.callee))) return `${nameOf(node.callee)}()`;
  return node.type === 'MemberExpression' && IMPURE_MEMBERS.test(nameOf(node)) ? nameOf(node) : undefined;
}

/** Finds every way in which a file names another module, and every use of a global that is not pure. */
export function parseSource(file: string, text: string): ParsedSource {
  const parsed: ParsedSource = { mentions: [], impureUses: [] };
  walk(parseSync(text, { syntax: 'typescript', tsx: file.endsWith('x'), target: 'esnext' }), (node) => {
    const mention = mentionIn(node);
    if (mention) parsed.mentions.push(mention);
    const use = impureUseIn(node);
    if (use) parsed.impureUses.push(use);
  });
  return parsed;
}

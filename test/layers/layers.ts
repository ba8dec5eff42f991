// The architecture, as `npm run lint` enforces it. In a pattern, `*` stops at a slash and `**` does not.
// Tests and their fixtures may import anything.

export interface Layer {
  files: string;
  /** What it may import besides its own files. */
  imports: string[];
  /** Pure code reads no clock, and uses no package but `PURE_PACKAGES`. */
  pure?: true;
}

const BASE = ['contracts/**', 'shared/base/**'];
const PURE = [...BASE, 'shared/accounting/**', 'shared/formats/**'];
const SHARED = ['contracts/**', 'shared/**'];

/** From the lowest to the highest. Every source file must be in one of them. */
// biome-ignore format: one row to a layer
export const LAYERS: Layer[] = [
  { files: 'contracts/**',                    imports: [], pure: true },
  { files: 'shared/base/**',                  imports: ['contracts/**'], pure: true },
  { files: 'shared/accounting/**',            imports: BASE, pure: true },
  { files: 'shared/formats/**',               imports: [...BASE, 'shared/accounting/**'], pure: true },
  { files: 'shared/platform/**',              imports: BASE },
  { files: 'shared/book/**',                  imports: SHARED },
  { files: 'services/manager-book/**',        imports: SHARED },
  { files: 'services/custodian-book/**',      imports: SHARED },
  { files: 'services/reconciler/engine/**',   imports: PURE, pure: true },
  { files: 'services/reconciler/core/**',     imports: [...SHARED, 'services/reconciler/engine/**'] },
  { files: 'services/reconciler/duties/*/rules/**', imports: [...PURE, 'services/reconciler/{engine,duties/*/rules}/**'], pure: true },
  { files: 'services/reconciler/duties/**',   imports: [...SHARED, 'services/reconciler/{engine,core,duties/*/rules}/**'] },
  { files: 'services/reconciler/pipeline/**', imports: [...SHARED, 'services/reconciler/{engine,core,duties}/**'] },
  { files: 'services/reconciler/*',           imports: [...SHARED, 'services/reconciler/**'] },
  { files: 'services/server/**',              imports: [...SHARED, 'services/{*-book,reconciler}/**'] },
  { files: 'services/cli/**',                 imports: [...SHARED, 'services/{*-book,reconciler,server}/**'] },
  { files: 'services/console/**',             imports: ['contracts/**'] },
];

/** These only compute. Add a package here only if pure code can use it without any file, network, thread or clock. */
export const PURE_PACKAGES = [
  'node:{buffer,crypto,zlib}',
  '{@sinclair/typebox,csv-parse}{,/**}',
  '{@e965/xlsx,decimal.js,iconv-lite,saxes,yaml}',
];

/** Files or packages that only some files may import, although the layers would allow more. */
export interface Restriction {
  rule: string;
  /** What is restricted, less `except`. */
  targets: string[];
  except?: string[];
  /** Where the rule holds. By default it holds everywhere. */
  within?: string[];
  onlyFor: string[];
}

export const RESTRICTIONS: Restriction[] = [
  {
    rule: "HTTP is for route files (routes/**, *routes.ts) and a service's entry files; domain code throws domain errors",
    targets: [
      'shared/platform/http/**',
      'fastify{,/**}',
      '@fastify/**',
      '**/routes/**',
      '{shared,services}/**routes.ts',
    ],
    within: ['shared/book/**', 'services/reconciler/**'],
    onlyFor: [
      '**/routes/**',
      '**/*routes.ts',
      'shared/book/book-service.ts',
      'services/reconciler/*',
      'services/reconciler/duties/*/index.ts',
      // The interface of a duty names the type of the app that its routes are added to.
      'services/reconciler/core/context/duty.ts',
    ],
  },
  {
    rule: 'a duty is imported only by other duties, by the list in duties/index.ts and by `twinbook replay`',
    targets: ['services/reconciler/duties/*/**'],
    onlyFor: ['services/reconciler/duties/{index.ts,*/**}', 'services/cli/replay/**'],
  },
  {
    rule: 'the server and the upkeep commands reach a service only through its entry files',
    targets: ['shared/book/**', 'services/reconciler/*/**'],
    except: ['shared/book/stored/**'],
    within: ['services/server/**', 'services/cli/upkeep/**'],
    onlyFor: [],
  },
  {
    rule: 'of the books, the reconciler imports only the stored forms',
    targets: ['shared/book/**'],
    except: ['shared/book/stored/**'],
    within: ['services/reconciler/**'],
    onlyFor: [],
  },
  {
    rule: 'the fast path for trades is imported only through its public files',
    targets: ['shared/accounting/trade-columns/**'],
    except: ['**/{day-records,plain-trades,sieve,table-of-trades,trade-lines,trade-table}.ts'],
    onlyFor: ['shared/accounting/trade-columns/**'],
  },
];

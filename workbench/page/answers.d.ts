// The engine's answers, as the files in `src/views` write them. Fields with underscores are the command's own JSON.

/** A stretch of a text. Offsets count UTF-16 units. */
export type Place = { file: string; start: number; end: number; line: number; column: number };
export type Fix = { label: string; setting: string; value: string };
export type Message = { isError: boolean; message: string; label: string; help: string[]; fixes: Fix[]; place: Place | null };
export type Failure = { failure: Message[] };
export type ListPage<T> = { items: T[]; page: number; pages: number };

export type Catalogue = {
  examples: { name: string; description: string; grammar: string; input: string }[];
  formats: string[];
  lexers: string[];
};
export type Reading = {
  marks: Record<string, { start: number; end: number; kind: string }[]>;
  messages: Message[];
  summary: { readAs: string; start: string; variables: string[] } | null;
};

export type FlatTree = {
  symbols: { name: string; kind: "variable" | "operator" | "terminal" }[];
  symbol: number[];
  parent: number[];
  start: number[];
  end: number[];
  rule: (number | null)[];
  marked: number | null;
  isTruncated: boolean;
};
export type Difference = { summary: string; groupings: string[] };
export type TreeSet = { input: string; trees: FlatTree[]; rules: (Place | null)[]; difference: Difference | null };
export type Accepted = TreeSet & { count: string; isCrossChecked: boolean; hasPrecedence: boolean; hasProbabilities: boolean; first: number; hasMore: boolean };
export type Parse = Accepted | { rejection: Message[] };
export type TestResult = { count: string } | { line: number; column: number; reason: string };
export type Tests = { results: TestResult[]; obstacle: Message[] | null };

export type Stepped<T> = {
  rejection: Message[] | null;
  hasPrecedence: boolean;
  spans: [number, number][];
  working: (T & { input: string[]; whole: boolean; accepted: boolean }) | null;
  maxTerminals: number;
  rules: string | null;
};
export type CykCell = { variables: string[]; ways: { rule: string; split?: number }[]; moreVariables: number; moreWays: number };
export type CykTable = { start: string; rows: CykCell[][] };
export type EarleyItem = { item: string; origin: number; by: string; source?: number };
export type EarleySets = { sets: EarleyItem[][]; moreItems: number[] };
export type StackEntry = { symbol?: string; state?: number };
export type TraceStep = { stack: string; input: string; action: string; position: number; pop: number; push: StackEntry[] };
export type Trace = { stack: StackEntry[]; steps: TraceStep[]; notes: string[] };

export type PlacedRule = { rule: string; file?: string; line?: number; column?: number };
export type Conflict = {
  state?: number;
  variable?: string;
  after?: string;
  on: string[];
  verdict: string;
  why: string;
  sides: (PlacedRule & { action: string; example?: { text: string; within?: PlacedRule; tree?: string } })[];
};
export type Conflicts = { listed: Conflict[]; truncated: boolean };
export type Check = {
  hasPrecedence: boolean;
  findings: Message[];
  report: {
    size: { variables: number; terminals: number; rules: number };
    language: { empty: boolean; finite: boolean; has_epsilon: boolean; shortest: string[] | null };
    forms: string[];
    classes: Record<string, boolean>;
    explanations: Record<string, Conflicts>;
    conflicts: Conflicts & { shift_reduce: number; reduce_reduce: number };
  };
};
export type Sets = ListPage<string[]> & { hasPrecedence: boolean };

export type Action = { kind: string; number?: number };
/** A cell has the actions that precedence keeps, and those that it drops. */
export type TableCell = { column: string; kept: Action[]; dropped: Action[] };
export type TableWindow = {
  class: string;
  rows: { index: number; name: string; cells: TableCell[] }[];
  rowCount: number;
  rowsPerPage: number;
  columns: { heading: string; isVariable: boolean }[];
  page: number;
  pages: number;
  rules: Record<string, PlacedRule>;
  conflictRows: number[];
  conflicts: number;
  settled: number;
  hasPrecedence: boolean;
};
export type Automaton = {
  state: number;
  states: number;
  items: (PlacedRule & { isKernel: boolean })[];
  moves: { symbol: string; state: number }[];
  reductions: (PlacedRule & { on: string[] })[];
  contested: TableCell[];
  rules: Record<string, PlacedRule>;
  from: number[];
  conflictRows: number[];
  hasPrecedence: boolean;
  canBeDrawn: boolean;
  svg: string | null;
};

export type Rounds = { variable: string; by: string | null }[][];
export type RewriteStep = {
  title: string;
  remarks: string[];
  nullable?: Rounds;
  productive?: Rounds;
  reachable?: Rounds;
  unit_pairs: string[][] | null;
  morePairs: number;
  changes: { action: string; rule: string; reason: string }[] | null;
  moreChanges: number;
  text: string;
};
export type Rewritten = {
  text: string;
  rules: number;
  isTooLarge: boolean;
  isUnchanged: boolean;
  hadPrecedence: boolean;
  warnings: Message[];
  steps: RewriteStep[] | null;
  isPartial: boolean;
};

export type VerdictText = { verdict: string; headline: string; lines: string[] };
export type Witness = TreeSet & { text: string; start: string; isFromEntryRule: boolean; competing: { text: string; place: Place | null }[]; cause: string; remedy: string };
export type Ambiguity = VerdictText & { hasPrecedence: boolean; witness: Witness | null };
export type Sentences = { sentences: { shown: string; isText: boolean }[]; warnings: Message[] };
export type Comparison = { messages: Message[]; outcome: (VerdictText & { difference: string | null; steps: string | null }) | null };

/** What each query may spend. */
export interface Limits {
  /** 500 million unless given. */
  steps?: number;
  /** 30 unless given. */
  seconds?: number;
  /** In MiB, up to 3,072. 1,024 unless given. */
  memory?: number;
}

/** What `semnet run --json` prints. */
export interface Report {
  version: number;
  diagnostics: Diagnostic[];
  results: Result[];
}

/** Lines and columns count from 1, in characters. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  file: string;
  line: number;
  column: number;
  message: string;
}

/** Which of the optional fields it has depends on the kind of query. */
export interface Result {
  query: string;
  status: "yes" | "no" | "conflict" | "unknown";
  stop: "complete" | "answer-limit" | "step-limit" | "time-limit" | "memory-limit";
  /** Whether nothing more follows. If not, `notes` says why. Every result has it. */
  exhaustive?: boolean;
  notes?: string[];
  /** For a query with `:expect`. */
  expect?: { wanted: string; met: boolean; why?: string };

  /** `ask`: how many answers were found, listed or not. `connect`: how many paths tie. */
  count?: number;
  variables?: string[];
  answers?: string[][];
  /** In compatibility mode: what each of `answers` assumes. */
  assumptions?: string[][];
  /** `ask`: the rows that are neither true nor false. A question without variables has one empty row. */
  undecided?: string[][];

  /** `connect`: nodes and labels in turn. */
  paths?: string[][];
  cost?: number;
  /** For each path: the same with one class for each taxonomic stretch. */
  compact?: string[][];
  /** For each path: an English sentence. */
  readings?: string[];
  /** If there is no path: the shortest ones that fail a check. */
  fallback?: string[][];
  /** For each fallback: why it fails. */
  faults?: string[][];

  /** `classify`. */
  taxonomy?: Record<string, { parents: string[]; equivalent: string[] }>;
  unsatisfiable?: string[];
  /** The relations that used up their budget, and may have more subsumers. */
  unfinished?: string[];
  /** `subsumes` without a proof: the edge that found no partner. */
  unmatched?: string;
}

export type View = "hierarchy" | "network" | "processes" | "definition" | "proof";

export interface Step {
  step: number;
  /** What happens, in plain text. */
  sentence: string;
  /** The lines of the statements in use, the most telling first. */
  lines: number[];
  /** How many answers have been found by now. */
  found: number;
  /** The view that `svg` shows: the one asked for, if it is among `views`. */
  view: View;
  views: View[];
  /** The picture, as a document that stands alone. */
  svg: string;
}

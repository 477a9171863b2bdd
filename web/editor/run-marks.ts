// A run mark beside each query in the text. Ctrl+Enter runs the query at the cursor.

import {
  type EditorState,
  type Extension,
  Prec,
  RangeSet,
  StateEffect,
  type StateEffectType,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { type BlockInfo, type EditorView, GutterMarker, gutter, keymap } from "@codemirror/view";
import type { Range } from "./marks.ts";

interface Queries {
  starts: number[];
  current: number | null;
}

export const setQueries: StateEffectType<Range[]> = StateEffect.define();
export const setCurrentQuery: StateEffectType<number | null> = StateEffect.define();

const queries: StateField<Queries> = StateField.define<Queries>({
  create: (): Queries => ({ starts: [], current: null }),
  update({ starts, current }: Queries, { changes, effects }: Transaction): Queries {
    const next: Queries = { starts: starts.map((start) => changes.mapPos(start, 1)), current };
    for (const effect of effects) {
      if (effect.is(setQueries)) next.starts = effect.value.map(([from]) => from);
      if (effect.is(setCurrentQuery)) next.current = effect.value;
    }
    return next;
  },
});

class RunMark extends GutterMarker {
  constructor(private readonly isCurrent: boolean) {
    super();
  }

  override eq(other: RunMark): boolean {
    return other.isCurrent === this.isCurrent;
  }

  override toDOM(): HTMLElement {
    const mark: HTMLElement = document.createElement("span");
    mark.className = this.isCurrent ? "run-mark current" : "run-mark";
    mark.title = "Run this query (Ctrl+Enter)";
    return mark;
  }
}

/** The positions of the queries that start on each line, by the line's start. */
function byLine(state: EditorState): Map<number, number[]> {
  const lines: Map<number, number[]> = new Map();
  for (const [query, start] of state.field(queries).starts.entries()) {
    const line: number = state.doc.lineAt(start).from;
    lines.set(line, [...(lines.get(line) ?? []), query]);
  }
  return lines;
}

export function runMarks(onRun: (query: number) => void): Extension {
  const markers = ({ state }: EditorView): RangeSet<GutterMarker> => {
    const current: number = state.field(queries).current ?? -1;
    return RangeSet.of([...byLine(state)].map(([line, all]) => new RunMark(all.includes(current)).range(line)));
  };
  // Where a line has several queries, each click runs the next.
  const click = ({ state }: EditorView, line: BlockInfo): boolean => {
    const all: number[] = byLine(state).get(line.from) ?? [];
    const next: number | undefined = all[(all.indexOf(state.field(queries).current ?? -1) + 1) % all.length];
    if (next !== undefined) onRun(next);
    return next !== undefined;
  };
  const runAtCursor = ({ state }: EditorView): boolean => {
    const { starts } = state.field(queries);
    const atCursor: number = starts.findLastIndex((start) => start <= state.selection.main.head);
    if (starts.length > 0) onRun(Math.max(0, atCursor));
    return true;
  };
  return [
    queries,
    gutter({ class: "run-marks", markers, domEventHandlers: { click } }),
    Prec.high(keymap.of([{ key: "Mod-Enter", run: runAtCursor }])),
  ];
}

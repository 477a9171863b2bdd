// The statements in use at a step, those behind the selection, and the one that was last clicked for.

import { type Extension, StateEffect, type StateEffectType, StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export type Range = [from: number, to: number];

export interface Marks {
  inUse: Range[];
  related: Range[];
}

export const setMarks: StateEffectType<Marks> = StateEffect.define();
export const setRevealed: StateEffectType<Range> = StateEffect.define();

function marked(ranges: Range[], className: string): DecorationSet {
  const mark: Decoration = Decoration.mark({ class: className });
  const filled: Range[] = ranges.filter(([from, to]) => from < to);
  return Decoration.set(
    filled.map(([from, to]) => mark.range(from, to)),
    true,
  );
}

/** Marks that `read` takes from an effect. An edit clears them, since they were about the text before it. */
function field(className: string, read: (effect: StateEffect<unknown>) => Range[] | undefined): Extension {
  return StateField.define<DecorationSet>({
    create: (): DecorationSet => Decoration.none,
    update(marks: DecorationSet, { effects, docChanged }: Transaction): DecorationSet {
      const ranges: Range[] | undefined = effects.map(read).findLast((it) => it !== undefined);
      if (ranges) return marked(ranges, className);
      return docChanged ? Decoration.none : marks;
    },
    provide: (it: StateField<DecorationSet>): Extension => EditorView.outerDecorations.from(it),
  });
}

export const marking: Extension = [
  field("in-use", (effect) => (effect.is(setMarks) ? effect.value.inUse : undefined)),
  field("related", (effect) => (effect.is(setMarks) ? effect.value.related : undefined)),
  field("revealed", (effect) => {
    if (effect.is(setRevealed)) return [effect.value];
    return effect.is(setMarks) && effect.value.related.length === 0 ? [] : undefined;
  }),
];

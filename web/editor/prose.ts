// A lesson's prose is set beside the editor, so here it is folded away until the cursor enters it.

import { type EditorState, type Extension, StateEffect, type StateEffectType, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Range } from "./marks.ts";

export const setProse: StateEffectType<Range[]> = StateEffect.define();

class Fold extends WidgetType {
  toDOM(view: EditorView): HTMLElement {
    const label: HTMLElement = document.createElement("span");
    label.className = "folded-prose";
    label.textContent = ";; the lesson's words …";
    label.onclick = (): void => {
      view.dispatch({ selection: { anchor: view.posAtDOM(label) } });
      view.focus();
    };
    return label;
  }
}

const fold: Decoration = Decoration.replace({ widget: new Fold() });

const passages: StateField<Range[]> = StateField.define<Range[]>({
  create: (): Range[] => [],
  update: (ranges, { effects, changes }): Range[] =>
    effects.findLast((effect) => effect.is(setProse))?.value ??
    ranges.map(([from, to]): Range => [changes.mapPos(from), changes.mapPos(to, 1)]),
});

function folds(state: EditorState): DecorationSet {
  const { from: start, to: end } = state.selection.main;
  const closed: Range[] = state.field(passages).filter(([from, to]) => from < to && (end < from || to < start));
  return Decoration.set(closed.map(([from, to]) => fold.range(from, to)));
}

export const foldingProse: Extension = [passages, EditorView.decorations.compute([passages, "selection"], folds)];

// The workbench's Python editor.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { HighlightStyle, bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], color: "var(--accent)", fontWeight: "600" },
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: [tags.definition(tags.className), tags.function(tags.definition(tags.variableName))], fontWeight: "600" },
]);

/**
 * @param {string} code
 * @param {{changed: (code: string) => void, run: () => void}} listeners
 */
export function makeEditor(code, { changed, run }) {
  const runKey = { key: "Mod-Enter", run: () => Boolean(setTimeout(run)) };
  const view = new EditorView({
    doc: code,
    extensions: [
      [lineNumbers(), highlightActiveLine(), history(), indentOnInput(), bracketMatching(), indentUnit.of("    ")],
      [python(), syntaxHighlighting(COLOURS), keymap.of([runKey, ...defaultKeymap, ...historyKeymap, indentWithTab])],
      EditorView.contentAttributes.of({ "aria-label": "Your program" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ],
  });
  return {
    dom: view.dom,
    code: () => view.state.doc.toString(),
    /** Undo brings the old text back. @param {string} insert */
    replace: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    /** @param {number} number */
    goToLine(number) {
      const { from, to } = view.state.doc.line(Math.min(number, view.state.doc.lines));
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      view.focus();
    },
  };
}

// An exercise takes an answer and checks it. Its solution is offered after its hint, or after the right answer.
import { fill, html } from "report/page/dom.js";
import { keep, saved } from "./saved.js";

/** @param {string} answer */
function words(answer) {
  const plain = answer
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/[`'"]|\.\s*$/g, "");
  return plain
    .split(/[\s,;()[\]]+/)
    .filter((word) => word && word !== "and")
    .join(" ");
}

/**
 * @param {HTMLDetailsElement} solution
 * @param {string} key The name under which the answer is kept.
 */
export function startExercise(solution, key) {
  const hint = /** @type {HTMLDetailsElement} */ (solution.previousElementSibling);
  const right = (solution.dataset.answer || "").split("|").map(words);
  const field = html("input", { autocomplete: "off", autocapitalize: "off", spellcheck: false, value: saved(key) });
  const verdict = html("output");
  const check = () => {
    const given = words(field.value);
    // A row of bits may be typed in groups.
    const isRight = right.some(
      (each) => each === given || (/^[01]{3,}$/.test(each) && each === given.replace(/ /g, "")),
    );
    fill(verdict, [isRight ? "✓ Right." : given && `Not yet. Try again${hint.open ? "" : ", or open the hint"}.`]);
    verdict.className = isRight ? "right" : "wrong";
    solution.hidden = solution.hidden && !isRight;
  };
  const form = html("form", { class: "answer" }, html("label", {}, "Your answer ", field), html("button", {}, "Check"));
  form.append(verdict);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    keep({ [key]: field.value });
    check();
  });
  solution.hidden = true;
  hint.addEventListener("toggle", () => (solution.hidden = false));
  hint.before(form);
  check();
}

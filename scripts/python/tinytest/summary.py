"""What a run of `tinytest run` comes to: the step that is reached, in words and as JUnit XML."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

from .judge import Result
from .files import printable
from .ladder import Part, Step


def heading(step: Step) -> str:
    return f"Step {step.number}: {step.title}" if step.number > 0 else step.title


def part_passes(part: Part, results: dict[str, Result]) -> bool:
    return all((result := results.get(name)) is not None
               and (not result.fault or (result.bins is not None and part.last_element in result.bins.passed))
               for name in part.streams)


def part_result(name: str, part: Part, results: dict[str, Result]) -> Result:
    """A part as a test of its own: that of its first stream that holds it back, under the part's name."""
    failed = next((results[each] for each in part.streams if each in results and results[each].fault), None)
    return Result(name) if part_passes(part, results) else replace(failed or Result("", "it was not run"), name=name)


def part_lines(step: Step, results: dict[str, Result]) -> list[str]:
    lines = [f"{'ok  ' if part_passes(part, results) else 'open'}  part {step.number}.{number}: {part.title}"
             for number, part in enumerate(step.parts, 1)]
    by_bins = [results.get(name) for part in step.parts if part.last_element for name in part.streams]
    if any(result and result.fault and not result.bins for result in by_bins):
        lines.append("Parts are checked one by one if the decoder lists its bins: see {bins} in docs/testing.md.")
    return lines


def summary(steps: Sequence[Step], results: dict[str, Result]) -> list[str]:
    """A step is reached when all its streams pass, and those of every step before it."""
    passed = {name for name, result in results.items() if not result.fault}
    lines = [f"{len(passed)} of {len(results)} streams pass."]
    if len(steps) == 1:
        return lines
    following = next((step for step in steps if not step.streams or not passed.issuperset(step.streams)), None)
    if following is None:
        return [*lines, f"Reached step {len(steps)} of {len(steps)}: the top of the ladder."]
    reached = following.number - 1
    lines.append(f"Reached step {reached} of {len(steps)}: {steps[reached - 1].title}." if reached
                 else f"Reached no step of {len(steps)} yet.")
    lines.append(f"Next is step {following.number}: {following.title}.")
    if following.sections:
        lines.append(f"It needs these sections of the specification in docs/format/: {'; '.join(following.sections)}.")
    return lines + (part_lines(following, results) if set(following.streams) & set(results) else [])


def write_junit(path: Path, steps: Sequence[Step], results: dict[str, Result]) -> None:
    def totals(group: Sequence[Result]) -> dict[str, str]:
        errors = sum(result.unchecked for result in group)
        failures = sum(bool(result.fault) for result in group) - errors
        return {"tests": str(len(group)), "failures": str(failures), "errors": str(errors),
                "time": f"{sum(result.seconds for result in group):.3f}"}

    root = ElementTree.Element("testsuites", totals(list(results.values())), name="regress")
    for step in steps:
        group = [results[name] for name in step.streams if name in results]
        if not group:
            continue
        suite = ElementTree.SubElement(root, "testsuite", totals(group), name=printable(heading(step)),
                                       skipped="0")
        for result in group:
            case = ElementTree.SubElement(suite, "testcase", name=printable(result.name),
                                          classname=f"step{step.number}" if step.number else "refusals",
                                          time=f"{result.seconds:.3f}")
            if result.fault:
                kind = "error" if result.unchecked else "failure"
                fault = ElementTree.SubElement(case, kind, message=printable(result.fault), type=kind)
                fault.text = printable("\n".join(result.details))
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)

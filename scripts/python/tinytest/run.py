"""`tinytest run`: checks a decoder against a suite, or a parser against the syntax track."""

from __future__ import annotations

import argparse
import shlex
import tempfile
import time
from collections.abc import Collection, Sequence
from itertools import islice
from pathlib import Path

from . import syntax_track
from .console import in_parallel, say
from .features import Syllabus
from .files import STREAMS, GoldenError
from .fresh import make_fresh
from .judge import Result, judge_refusal, judge_video
from .ladder import Part, Step, matches, read_ladder
from .programs import Programs
from .runner import Runner
from .suite import Case, find_cases
from .summary import heading, part_lines, part_result, summary, write_junit


def check(programs: Programs, runner: Runner, case: Case, track: str = "decoder") -> Result:
    with tempfile.TemporaryDirectory() as folder:
        illegal = case.name.startswith("illegal/")
        try:
            expected = None if illegal or track == "syntax" else case.expected()
            stream = case.plain_stream(programs, Path(folder))
        except GoldenError as error:
            return Result(case.name, str(error), unchecked=True)
        start = time.monotonic()
        attempt = runner.run(stream, Path(folder))
        seconds = time.monotonic() - start
        result = (judge_video(programs, case.name, stream, expected, attempt) if expected
                  else judge_refusal(case.name, stream, attempt) if illegal
                  else syntax_track.judge_syntax(programs, case.name, stream, attempt))
    result.seconds = seconds
    return result


def check_all(programs: Programs, steps: Sequence[Step], cases: dict[str, Case],
              options: argparse.Namespace) -> dict[str, Result]:
    runner = Runner(options.decoder or shlex.quote(str(programs.tinydec)) + " {in} -o {out}", options.timeout)
    headings = {next((name for name in step.streams if name in cases), ""): heading(step) for step in steps}
    ordered = [cases[name] for step in steps for name in step.streams if name in cases]
    results = {}
    with in_parallel(lambda case: check(programs, runner, case, options.track), ordered, options.jobs,
                     runner.decoders.close) as outcomes:
        for result in outcomes:
            if len(steps) > 1 and result.name in headings:
                say(headings[result.name])
            line = f"FAIL  {result.name}: {result.fault}" if result.fault else f"ok    {result.name}"
            say("\n        ".join([line, *result.details]))
            results[result.name] = result
    return results


def list_ladder(steps: Sequence[Step]) -> None:
    for step in steps:
        say(f"{heading(step)}\n  sections: {'; '.join(step.sections)}\n  streams: {' '.join(step.streams)}")
        for number, part in enumerate(step.parts, 1):
            say(f"  part {step.number}.{number}: {part.title}")


def syntax_suite(programs: Programs, options: argparse.Namespace, scratch: Path) -> tuple[list[Step], dict[str, Case]]:
    """The track's streams are made now, unless the folder is one of `exercise` or --keep."""
    if not (options.decoder or options.list) or options.refusals or options.part or (options.step or 1) > 7:
        raise GoldenError("--track syntax needs --decoder, has the steps 1 to 7, and has neither parts nor --refusals")
    steps = syntax_track.track_steps()
    if options.folder.resolve() == STREAMS:
        for step in steps[:options.step]:
            count = options.fresh or syntax_track.STREAMS_IN_STEP
            syntax_track.make_streams(programs, step.number, options.seed if options.fresh else 0, scratch, count)
    cases = find_cases(scratch if options.folder.resolve() == STREAMS else options.folder)
    for name in cases:
        steps[syntax_track.step_of(name) - 1].streams.append(name)
    return steps, cases


def chosen_steps(steps: list[Step], options: argparse.Namespace) -> list[Step]:
    if options.format_version or (options.decoder and not options.only):
        asked = max(step.version for step in steps[:options.step or 1])
        steps = [step for step in steps if step.version <= (options.format_version or asked)]
    for step in steps if options.decoder and not options.only and not options.optional else []:
        step.streams = [name for name in step.streams if name not in step.optional]
    if options.part and not (options.step <= len(steps) and options.part <= len(steps[options.step - 1].parts)):
        raise GoldenError(f"there is no part {options.step}.{options.part}; --list shows them")
    return steps


def choose_streams(steps: Sequence[Step], parts: Sequence[Part], options: argparse.Namespace) -> list[str]:
    names = [name for step in steps[:options.step] for name in step.streams
             if matches(name, options.only or ["*"]) and not matches(name, options.excepted)
             and (step.number != options.step or not parts or any(name in part.streams for part in parts))]
    if not names:
        raise GoldenError("no stream is left to decode; --list shows them all")
    return names


def illegal_streams(folder: Path) -> dict[str, Case]:
    cases = [Case(f"illegal/{path.stem}", path) for path in sorted(folder.resolve().glob("illegal/*.bin"))]
    if not cases:
        raise GoldenError(f"--refusals finds no streams in {folder / 'illegal'}")
    return {case.name: case for case in cases}


def grade_refusals(results: dict[str, Result], illegal: Collection[str]) -> str:
    if all(result.fault for name, result in results.items() if name not in illegal):
        for name in illegal:
            results[name].fault = "the decoder refuses the legal streams too"
        return "No refusal counts, since no legal stream passes."
    return f"{sum(not results[name].fault for name in illegal)} of {len(illegal)} illegal streams are refused."


def put_parts_for_streams(step: Step, parts: Sequence[Part], results: dict[str, Result]) -> None:
    """In a step that is only begun, a stream may fail although the parts that were asked for pass."""
    graded = [part_result(f"part {step.number}.{number}", part, results) for number, part in enumerate(parts, 1)]
    for name in {name for part in parts for name in part.streams}:
        results.pop(name, None)
    results.update((result.name, result) for result in graded)
    step.streams += [result.name for result in graded]


def run_in(scratch: Path, options: argparse.Namespace, programs: Programs) -> int:
    if options.track == "syntax":
        steps, cases = syntax_suite(programs.built("tinydec", "tinyasm"), options, scratch)
    else:
        cases = find_cases(options.folder)
        steps = read_ladder(options.folder / "ladder.txt", list(cases))
    if options.list:
        list_ladder(steps[:options.step])
        return 0
    steps = chosen_steps(steps, options)
    parts = steps[options.step - 1].parts[:options.part] if options.part else []
    chosen = {name: cases[name] for name in choose_streams(steps, parts, options)}
    if not options.decoder:
        programs.built("tinydec")
    if options.fresh:
        say(f"Fresh streams from --seed {options.seed}.")
    if options.fresh and options.track != "syntax":
        plain = {name: case.stream for name, case in cases.items() if case.stream and case.stream.suffix == ".bin"}
        unfinished = steps[options.step - 1].streams if parts else []
        models = [name for name in chosen if name not in unfinished]
        made = make_fresh(Syllabus(programs.built("tinydec", "tinyasm"), steps, plain), models, options.seed, scratch)
        for step, stream in list(islice(made, options.fresh)):
            step.streams.append(stream.stem)
            chosen[stream.stem] = Case(stream.stem, stream, stream.with_suffix(".md5"))
    illegal = illegal_streams(options.folder) if options.refusals else {}
    groups = [*steps, *([Step(0, "Refusing illegal streams", [], list(illegal))] if illegal else [])]
    shard, shards = options.shard
    chosen, illegal = (dict(list(each.items())[shard - 1::shards]) for each in (chosen, illegal))

    if not chosen:
        raise GoldenError(f"shard {shard} of {shards} has no stream; use fewer shards")
    results = check_all(programs, groups, chosen | illegal, options)
    lines = summary([step for step in steps if step.streams] if options.folder.resolve() != STREAMS else steps,
                    {name: results[name] for name in chosen})
    if options.only or shards > 1:
        lines[1:] = part_lines(steps[options.step - 1], results) if parts and shards == 1 else []
    say("\n".join(lines))
    if illegal:
        say(grade_refusals(results, illegal))
    if parts:
        put_parts_for_streams(steps[options.step - 1], parts, results)
    if options.junit:
        write_junit(options.junit, groups, results)
    return int(any(result.fault for result in results.values()))


def run(options: argparse.Namespace, programs: Programs) -> int:
    if options.part and options.shard[1] > 1:
        raise GoldenError("a part of a step cannot be shared out with --shard")
    if options.fresh and options.shard[1] > 1 and not options.seed_given:
        raise GoldenError("--fresh with --shard needs --seed, so that all shards make the same streams")
    if not options.fresh and (options.seed_given or (options.keep and options.track != "syntax")):
        raise GoldenError("--seed and --keep go with --fresh")
    with tempfile.TemporaryDirectory() as scratch:
        if options.keep:
            options.keep.mkdir(parents=True, exist_ok=True)
        return run_in((options.keep or Path(scratch)).resolve(), options, programs)

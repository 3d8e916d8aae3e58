"""`tinytest exercise` and `tinytest grade`: streams of their own for each student, and marks on others."""

from __future__ import annotations

import argparse
import csv
import hashlib
import hmac
import re
import tempfile
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from . import syntax_track
from .console import Progress, in_parallel, say
from .features import Syllabus
from .files import GoldenError, printable, read_text
from .fresh import make_fresh
from .ladder import Step
from .programs import Programs
from .random_streams import golden_syllabus, last_step
from .run import check
from .runner import Runner
from .sandbox import Sandbox
from .suite import Case

PRACTICE_STREAMS = 4
MARKED_STREAMS = 6
INSTRUCTIONS = {
    "decoder": "Each NAME.bin is a stream, and NAME.md5 has the MD5 of its decoded video. NAME.txt is its text.\n"
               "To check your decoder: tinytest run . --decoder 'python3 decoder.py {in} {out}'",
    "syntax": "Each NAME.bin is a stream, and NAME.txt has the lines that your parser must print for it.\n"
              "To check your parser: tinytest run . --track syntax --decoder 'python3 parser.py {in}'"}


@dataclass(frozen=True)
class Student:
    id: str
    name: str

    @property
    def fault(self) -> str:
        """An id names a folder, so it must be a plain name."""
        plain = self.id.isprintable() and not re.search(r"[/\\]|^\.|^$", self.id) and len(self.id.encode()) < 200
        return "" if plain else "the id cannot be the name of a folder"


def read_roster(path: Path) -> list[Student]:
    """As spreadsheets save one: with commas, semicolons or tabs, in any common encoding, and perhaps with a title."""
    text = re.sub(r"(?m)\A\"?sep=.\"?\n|^```\w*$", "", read_text(path))  # Excel's hint, and Markdown's fences.
    for delimiter in ",;\t":
        try:
            rows = [[cell.strip() for cell in row] for row in csv.reader(text.splitlines(True), delimiter=delimiter)]
        except csv.Error as error:
            raise GoldenError(f"{path}: {error}") from error
        start = next((i for i, row in enumerate(rows[:10]) if "id" in map(str.lower, row)), None)
        if start is None:
            continue
        records = (dict(zip(map(str.lower, rows[start]), row)) for row in rows[start + 1:] if any(row))
        students = [Student(record.get("id", ""), record.get("name", "")) for record in records]
        ids = [student.id.casefold() for student in students if not student.fault]
        if len(set(ids)) < len(ids):
            raise GoldenError(f"{path}: the id {next(each for each in ids if ids.count(each) > 1)} comes twice")
        if students:
            return students
    raise GoldenError(f"{path} needs a column named id, and a student in it; save the sheet as CSV")


class Exercise:
    """One step of a track. Its streams follow from the secret, so nothing has to be stored between the commands."""

    def __init__(self, options: argparse.Namespace, programs: Programs) -> None:
        self.programs, self.track, self.secret = programs.built("tinydec", "tinyasm"), options.track, options.secret
        self.syllabus: Syllabus = golden_syllabus(programs)
        steps = syntax_track.track_steps() if self.track == "syntax" else self.syllabus.steps
        if last_step(self.syllabus, options.step, None) > len(steps):
            raise GoldenError(f"the syntax track ends at step {len(steps)}")
        self.step: Step = steps[options.step - 1]

    def make(self, purpose: str, count: int, folder: Path) -> list[Path]:
        message = f"{self.track} {self.step.number} {purpose}".encode()
        seed = hmac.new(self.secret.encode(errors="surrogateescape"), message, hashlib.sha256).hexdigest()
        if self.track == "syntax":
            return syntax_track.make_streams(self.programs, self.step.number, seed, folder, count)
        names = [name for name in self.step.streams if name not in self.step.optional]
        made = make_fresh(self.syllabus, names, seed, folder, f"step{self.step.number}")
        return [stream for _, stream in islice(made, count)]


def exercise(options: argparse.Namespace, programs: Programs) -> int:
    students, task = read_roster(options.roster), Exercise(options, programs)

    def hand_out(student: Student) -> Student:
        if not student.fault:
            (folder := options.output / student.id).mkdir(parents=True, exist_ok=True)
            task.make(f"practice {student.id}", PRACTICE_STREAMS, folder)
            (folder / "README.txt").write_text(
                f"Step {task.step.number}: {task.step.title}\n\nIt needs these sections of the specification: "
                f"{'; '.join(task.step.sections) or 'all'}.\n{INSTRUCTIONS[options.track]}\n"
                "You will be marked on other streams of the same kind.\n")
        return student

    with in_parallel(hand_out, students, options.jobs) as done:
        for count, student in enumerate(done, 1):
            Progress.update(f"writing: {count} of {len(students)} folders")
            if student.fault:
                say(f"FAIL  '{student.id}': {student.fault}")
    written = sum(not student.fault for student in students)
    say(f"{options.output} has a folder for each of {written} students.")
    return int(written < len(students))


def as_cell(value: object) -> str:
    """A spreadsheet would take a cell that starts like a formula for one."""
    text = printable(str(value)).replace("\n", " ")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def mark(programs: Programs, runner: Runner, cases: list[Case], track: str) -> tuple[int, str]:
    """How many streams pass, and the first failure. A hang ends the marking, so that it costs the time limit once."""
    results = []
    for case in cases:
        results.append(check(programs, runner, case, track))
        if results[-1].fault.startswith("no result after"):
            break
    passed = [result.name for result in results if not result.fault]
    # A program that refuses everything has not checked a CRC.
    count = len(passed) if any(not name.endswith("bad-crc") for name in passed) else 0
    return count, next(("; ".join([f"{r.name}: {r.fault}", *r.details[:1]]) for r in results if r.fault), "")


def grade(options: argparse.Namespace, programs: Programs) -> int:
    students, task, handed_in = read_roster(options.roster), Exercise(options, programs), options.folder.resolve()
    next(handed_in.iterdir(), None)
    if options.csv.resolve() == options.roster.resolve():
        raise GoldenError("--csv would overwrite the roster")
    command = options.decoder.replace("{bins}", "/dev/null")
    runner = Runner(command, options.timeout)
    if not options.no_sandbox:
        hidden = (handed_in, options.roster.resolve(), options.csv.resolve(), programs.tinydec)
        runner = Sandbox(command, options.timeout, megabytes=options.memory,
                         allowed=tuple(path.resolve() for path in options.allow), hidden=hidden)
        runner.check()
    options.csv.open("a").close()
    with tempfile.TemporaryDirectory() as scratch:
        streams = task.make("marking", MARKED_STREAMS, Path(scratch))
        cases = [Case(stream.stem, stream, stream.with_suffix(".md5")) for stream in streams]

        def mark_one(student: Student) -> tuple[int, str]:
            folder = handed_in / student.id
            if student.fault or folder.is_symlink() or not folder.is_dir():
                return 0, student.fault or ("the folder is a link" if folder.is_symlink() else "nothing was handed in")
            return mark(programs, replace(runner, folder=folder), cases, options.track)

        rows = []
        with in_parallel(mark_one, students, options.jobs, runner.decoders.close) as marks:
            for student, (passed, failure) in zip(students, marks):
                say(f"{passed} of {len(cases)}  {student.id}" + (f": {failure:.150}" if failure else ""))
                rows.append([student.id, passed, len(cases), failure, student.name])
    with options.csv.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["id", "passed", "total", "first_failure", "name"],
                                    *(map(as_cell, row) for row in rows)])
    say(f"{sum(not row[3] for row in rows)} of {len(rows)} students pass all streams. The marks are in {options.csv}.")
    return int(any(row[3] for row in rows))

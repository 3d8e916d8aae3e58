"""Reads recipes.txt, which says how each golden stream is made."""

from __future__ import annotations

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from .files import GoldenError, read_text

FORMS = (["tinyscene", "tinyenc"], ["tinyasm"], ["edit"], ["cat"])


@dataclass(frozen=True)
class Recipe:
    name: str
    arguments: dict[str, list[str]]  # by program
    uses: list[str]  # what the stream is there to test, and so must contain
    unlike: list[str]  # the settings under which it must come out differently


def without_overridden_pins(arguments: list[str]) -> list[str]:
    """Keeps only the last --set of each element, so that a recipe can amend the settings in a variable."""
    others, pins = [], {}
    words = iter(arguments)
    for word in words:
        if word == "--set":
            pin = next(words, "")
            pins[pin.partition("=")[0]] = pin
        else:
            others.append(word)
    return others + [word for pin in pins.values() for word in ("--set", pin)]


def parse_recipe(name: str, text: str) -> Recipe:
    commands = [shlex.split(stage) or [""] for stage in text.split("|")]
    unlike = commands.pop()[1:] if commands[-1][0] == "unlike" else []
    uses = commands.pop()[1:] if commands and commands[-1][0] == "uses" else []
    if [command[0] for command in commands] not in FORMS:
        raise ValueError("expected 'tinyscene ... | tinyenc ...', 'tinyasm ...', 'edit ...' or 'cat ...'")
    if commands[0][0] == "edit" and (len(commands[0]) != 3 or "=" not in commands[0][2]):
        raise ValueError("expected 'edit STREAM ELEMENT=VALUE'")
    return Recipe(name, {command[0]: without_overridden_pins(command[1:]) for command in commands}, uses, unlike)


def read_recipes(path: Path) -> list[Recipe]:
    recipes: dict[str, Recipe] = {}
    variables: dict[str, str] = {}
    for number, line in enumerate(read_text(path).splitlines(), 1):
        try:
            line = re.sub(r"\$(\w+)", lambda word: variables[word[1]], line.partition("#")[0].strip())
            if definition := re.fullmatch(r"(\w+)\s*=(.*)", line):
                variables[definition[1]] = definition[2]
            elif recipe := re.fullmatch(r"([\w-]+):(.*)", line):
                if recipe[1] in recipes:
                    raise ValueError(f"{recipe[1]} has a recipe already")
                recipes[recipe[1]] = parse_recipe(recipe[1], recipe[2])
            elif line:
                raise ValueError("expected 'NAME: RECIPE' or 'VARIABLE = TEXT'")
        except KeyError as error:
            raise GoldenError(f"{path}:{number}: no variable {error} is defined above") from error
        except ValueError as error:
            raise GoldenError(f"{path}:{number}: {error}") from error
    return list(recipes.values())

"""How many source files know of each rule: python -m benchmarks.rule_files [--list]

A file counts if its code has one of the rule's names. Comments and texts do not count, and neither does the
product mix. A derived name is found only if it is listed here, so the second figure is a lower estimate.
"""

import argparse
import re
import tokenize
from pathlib import Path

ROOT = Path(__file__).parents[1]
# By rule: its fields and its feature; and the names that are derived from those. `.name` is an attribute.
NAMES = {
    "efficiency": (r"\.?efficiency|\.?EFFICIENCY", r"\.?\w*_efficiency|PacedOption"),
    "yield": (
        r"\.?yield_|\.?YIELD",
        r"\.?(starts_with|scrap_beyond_loss|is_counted_whole|with_losses)|\.loss",
    ),
    "cycles": (r"\.?(per_cycle|cycle_size)", r"\.goes_by_quantity"),
    "parts": (
        r"(operation|as_written)\.parts|(job|old)\.splits|features\.PARTS",
        r"\.?(piece_number|piece_text|pieces_of|lot_of|lot_number|SPLITS|Splits)|(step|placed)\.part",
    ),
    "mounted": (
        r"\.?(mounted|MOUNTED_TOOLS)",
        r"\.?(mounted_tools|moved_tools?|\w*tool_places|tools_of|mounts|Mount|has_tools|tool_free)",
    ),
    "forbidden": (r"\.?FORBIDDEN_CHANGEOVERS", r"\.?(\w*forbid(s|den)\w*|FORBIDDEN|\w*has_bans|NEVER_TEXT)"),
    "same_line": (
        r"\.?(same_line|SAME_LINE)",
        r"\.?(line_key|line_for|line_set_by|has_lines)|machines?\.line",
    ),
    "holds_machine": (
        r"\.?(holds_machine|HELD_MACHINES)",
        r"\.?(held_for|held_until|has_holds|holds_on|release_by|UNTIL_END|UNTIL_START)",
    ),
    "cleaning": (r"\.?(cleaning|Cleaning|CLEANING)", r"\.?\w*(cleaning|is_cleaned|clean_before)\w*"),
}


def names_in(path: Path) -> set[str]:
    """Each name alone, and an attribute also as `.name` and `owner.name`."""
    with tokenize.open(path) as stream:
        tokens = list(tokenize.generate_tokens(stream.readline))
    names = set()
    for owner, dot, token in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token.type == tokenize.NAME and dot.string == ".":
            names |= {f".{token.string}", f"{owner.string}.{token.string}"}
        elif token.type == tokenize.NAME:
            names.add(token.string)
    return names


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", action="store_true", help="also name the files")
    wants_list = parser.parse_args().list
    paths = (path.relative_to(ROOT) for folder in ("core", "gui") for path in (ROOT / folder).rglob("*.py"))
    files = {path: names_in(ROOT / path) for path in sorted(paths) if "mix" not in path.as_posix()}
    print("| Rule | Name its fields | With derived names | Of those: solvers | importer | window |")
    print("|---|--:|--:|--:|--:|--:|")
    for rule, (own, derived) in NAMES.items():
        direct, known = (
            [path for path, names in files.items() if any(map(re.compile(pattern).fullmatch, names))]
            for pattern in (own, f"{own}|{derived}")
        )
        areas = (sum(area in path.parts for path in known) for area in ("solvers", "importing", "gui"))
        print(f"| {rule} | {len(direct)} | {len(known)} | {' | '.join(map(str, areas))} |")
        if wants_list:
            print(*(path.as_posix() for path in known))


if __name__ == "__main__":
    main()

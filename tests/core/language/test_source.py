"""The texts in the source can be found, translated and filled."""

import ast

import pytest

from core.language.catalogues import placeholders
from tests.support.commands import ROOT
from tests.support.pseudo_language import catalogue_tool, text_uses


def call_faults(use):
    named = placeholders(use.text) | placeholders(use.plural or "")
    if not all(name[1:-1].isidentifier() for name in named):
        yield "a placeholder is not a plain name"
    given = {f"{{{keyword.arg}}}" for keyword in use.call.keywords}
    is_filled_here = use.call.func.id.startswith("tr") and "{None}" not in given
    filled_for_it = {"{count}"} if use.plural else set()
    if is_filled_here and named - filled_for_it != given - filled_for_it:
        yield "its placeholders are not those that are given"


def module_faults(node, is_in_function=False):
    if isinstance(node, ast.Call) and (name := getattr(node.func, "id", "")) in catalogue_tool()["ARGUMENTS"]:
        if name.startswith("tr") and not is_in_function:
            yield node.lineno, "it is translated at import, before a language is chosen"
        if any(isinstance(given, ast.JoinedStr | ast.BinOp) for given in node.args[:1]):
            yield node.lineno, "it is put together, so no catalogue holds it"
    for child in ast.iter_child_nodes(node):
        is_body = isinstance(node, ast.FunctionDef | ast.Lambda) and not isinstance(child, ast.arguments)
        yield from module_faults(child, is_in_function or is_body)


def test_each_text_is_given_its_placeholders():
    assert not [(use.file, use.call.lineno, fault) for use in text_uses() for fault in call_faults(use)]


def test_each_text_is_whole_and_translated_when_it_is_shown():
    files = sorted({use.file for use in text_uses() if use.file.endswith(".py")})
    trees = ((file, ast.parse((ROOT / file).read_bytes())) for file in files)
    assert not [(file, *fault) for file, tree in trees for fault in module_faults(tree)]


@pytest.mark.parametrize(
    "source",
    [
        'def f(): tr("{order} is late.", job=1)',
        'def f(): tr("{hours:.1f} h", hours=1)',
        'def f(): tr(f"{order} is late.")',
        'def f(title=tr("Plan")): pass',
        'TITLE = tr("Plan")',
    ],
)
def test_those_faults_are_found(source):
    found = [fault for use in catalogue_tool()["uses_in"](source, "") for fault in call_faults(use)]
    assert found or list(module_faults(ast.parse(source)))

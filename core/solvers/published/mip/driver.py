"""Runs a paper's integer model in a child process, and hands what it finds to the run."""

from core.language import marked
from core.model.bilingual import sentence, sentences
from core.solvers.exact.driver import THREADS_FOR_ALL_STRATEGIES
from core.solvers.exact.inbox import Inbox
from core.solvers.exact.task import Effort
from core.solvers.run import TRY_AUTO, Run

MODELS = {
    "packages-mip-pairs": "core.solvers.published.packages.mips:pairs_model",
    "packages-mip-positions": "core.solvers.published.packages.mips:positions_model",
    "noidle-mip": "core.solvers.published.no_idle.mip:no_idle_model",
    "cost-mip": "core.solvers.published.cost.mip:cost_model",
}
# Translators: the mathematical model from a research paper.
NO_PLAN = marked("The paper's model found no plan in time; it suits small problems only.")


def run_mip(run: Run) -> None:
    """Solve until a proof or the end of the run. Stopping ends the process at once."""
    settings, inbox = run.settings, Inbox(run)
    threads = 1 if run.workers == 1 else max(run.workers, THREADS_FOR_ALL_STRATEGIES)
    task = MODELS[settings.method], run.instance, Effort(threads, settings.seed, settings.iterations)
    run.message = sentences(sentence(NO_PLAN), sentence(TRY_AUTO))
    with inbox.child("core.solvers.published.mip.worker:serve", task) as child:
        while not (inbox.is_finished or run.should_stop()):
            inbox.poll(child)

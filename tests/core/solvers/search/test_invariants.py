"""`benchmarks.checked` makes far more moves, with kernels that are compiled to check every index."""

from core.io.files import read_valid_project
from tests.support import process_shops
from tests.support.cases import DATA
from tests.support.checked_search import mixed_shop, search_all
from tests.support.kernel_modes import in_mode


def test_every_index_holds_in_shops_that_mix_all_rules():
    shops = [mixed_shop(seed, least_orders=3) for seed in range(4)]
    shops += [
        process_shops.brewery(5),
        process_shops.paint_shop(16),
        process_shops.shop_without_buffers(4, 3),
    ]
    outcomes = in_mode("python", search_all, shops, 40, 0, 12)
    assert not any(outcomes)
    assert outcomes.count(()) >= 4


def test_every_invariant_holds_in_large_shops_that_mix_all_rules():
    outcomes = search_all([mixed_shop(seed) for seed in range(6)], 1_000)
    assert not any(outcomes)
    assert () in outcomes


def test_the_window_stays_decoded_where_maximum_waits_tie_work_across_its_edge():
    plant = read_valid_project(DATA / "works/search-hangs.json").problem
    assert not any(search_all([plant], 20_000))

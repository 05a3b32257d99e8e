"""Break a step on purpose, and the check of its lemma must fail."""

import numpy as np
import pytest

from light_spanners._checks import (
    made_levels,
    section3,
    section4,
    section5,
    section8,
    section12,
    sections6_7,
    sections10_11,
)
from light_spanners._fast import bridges, pieces, stars
from light_spanners._framework import clusters


def nothing(*_, **__):
    return None


def on_fast_levels(check):
    return lambda: check(made_levels.fast_runs(seeds=[1]))


def fine_steps():
    runs = sections10_11.fine_runs(2)
    yield from sections10_11.first_steps(runs, sections10_11.fine_runs(2, threshold=20))
    yield from sections10_11.later_steps(runs)


def scaled(step, factor):
    return lambda nodes, *rest, **options: step(nodes._replace(scale=factor * nodes.scale), *rest, **options)


BREAKS = [
    ("Lemma 8.1", "_fast.stars.adopt", lambda *_: [], on_fast_levels(section8.steps_1_to_3)),
    (
        "Lemma 8.2",
        "_fast.branches.tree_balls",
        lambda nodes, free, radius, **rule: clusters.tree_balls(nodes, free, radius / 4, **rule),
        on_fast_levels(section8.steps_1_to_3),
    ),
    ("Lemma 8.3", "_fast.level.step3", nothing, on_fast_levels(section8.steps_1_to_3)),
    ("Lemma 8.4", "_fast.level.step4", nothing, on_fast_levels(section8.step_4)),
    (
        "Lemma 8.4",
        "_fast.level.step4",
        lambda nodes, state: bridges.step4(nodes, state, reach=0.3),
        on_fast_levels(section8.step_4),
    ),
    (
        "Lemma 8.9",
        "_fast.pieces._cut_middle",
        lambda paths, piece, scale, cut=pieces._cut_middle: cut(paths, piece, 3 * scale),
        on_fast_levels(section8.step_5),
    ),
    (
        "Definition 7.1",
        "_fast.level.removable_edges",
        lambda nodes, stretch: stars.removable_edges(nodes, 1),
        on_fast_levels(sections6_7.one_level),
    ),
    (
        "Lemma 6.10",
        "_framework.driver.first_clusters",
        scaled(clusters.first_clusters, 20),
        lambda: sections6_7.set_up(sections6_7.paper_trace()),
    ),
    (
        "Lemma 6.17",
        "_framework.driver.diameters",
        lambda *state: clusters.diameters(*state) / 2,
        lambda: sections6_7.hierarchy(sections6_7.ordinary_traces()),
    ),
    ("Lemma 11.6", "_fine.tree_clustering._round", nothing, sections10_11.tree_clusters),
    (
        "Lemma 11.10",
        "_fine.steps.step4",
        lambda nodes, state, reach, far_only: bridges.step4(nodes, state, reach),
        fine_steps,
    ),
    (
        "Lemma 12.5",
        "_fine.small_stretch._claim_chords",
        nothing,
        lambda: section12.chords(sections10_11.fine_runs(1 + sections10_11.EPS)),
    ),
    (
        "Theorem 4.6",
        "_sparse.general.halperin_zwick",
        lambda graph, k: np.ones(graph.m, bool),
        section4.graph_ssas,
    ),
    (
        "Lemma 4.3",
        "_sparse.cones.cone_names",
        lambda vectors, angle: np.arange(len(vectors))[:, None],
        section4.geometric_ssa,
    ),
    (
        "Lemma 5.6",
        "_oracles.gsso.sso_from_oracle",
        lambda oracle: (
            lambda level: oracle(level.representative, level.scale, level.representative[level.edges])
        ),
        section5.three_calls,
    ),
    (
        "Definition 5.1",
        "_oracles.steiner.steiner_crossings",
        lambda x, y, scale, eps: np.round((x + y) / 2, 0),
        section5.oracles,
    ),
    (
        "Claim 3.3",
        "_lower_bound.treewidth.gadget_bags",
        lambda q: [set(range(q + 1))] * (q - 1),
        section3.findings,
    ),
]


@pytest.mark.parametrize("statement, target, replacement, check", BREAKS, ids=[row[1] for row in BREAKS])
def test_a_broken_step_fails_its_check(monkeypatch, statement, target, replacement, check):
    monkeypatch.setattr(f"light_spanners.{target}", replacement)
    with pytest.raises(AssertionError, match=f"^{statement}:"):
        list(check())

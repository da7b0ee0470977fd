"""Places for the nodes of a network, in the unit square."""

from typing import Sequence

import numpy as np

from ._native import Reals

# Up to so many nodes go on a circle, where no edge passes through a third node.
_MOST_ON_A_CIRCLE = 16
_ROUNDS = 200


def _circle(count: int) -> Reals:
    angles = np.pi / 2 - 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _distances(count: int, pairs: Sequence[tuple[int, int]]) -> Reals:
    """Lengths of the shortest paths. Separate parts are a little further apart than any of them."""
    distances = np.full((count, count), np.inf)
    for i, j in pairs:
        distances[i, j] = distances[j, i] = 1
    np.fill_diagonal(distances, 0)
    for k in range(count):
        distances = np.minimum(distances, distances[:, [k]] + distances[[k], :])
    return np.minimum(distances, 0.7 * distances[np.isfinite(distances)].max() + 1)


def _least_stress(distances: Reals) -> Reals:
    """Stress majorization (Gansner, Koren and North 2004), from classical scaling."""
    count = len(distances)
    centre = np.eye(count) - 1 / count
    spread, axes = np.linalg.eigh(-centre @ distances ** 2 @ centre / 2)
    places: Reals = axes[:, :-3:-1] * np.sqrt(np.abs(spread[:-3:-1])) + 0.01 * _circle(count)
    weights = (1 - np.eye(count)) / np.maximum(distances, 1) ** 2
    for _ in range(_ROUNDS):
        gaps = places[:, None] - places[None]
        lengths = np.maximum(np.linalg.norm(gaps, axis=2), 1e-9)
        wanted = places[None] + gaps * (distances / lengths)[..., None]
        places = (places + (weights[..., None] * wanted).sum(1) / weights.sum(1)[:, None]) / 2
    return places


def _fill_square(places: Reals) -> Reals:
    span = np.ptp(places, axis=0)
    return np.where(span > 1e-9, (places - places.min(0)) / np.maximum(span, 1e-9), 0.5)


def _part_labels(places: Reals, sizes: Reals) -> Reals:
    """Pushes overlapping boxes apart, along the axis that takes the smaller push."""
    for _ in range(_ROUNDS):
        gaps = places[:, None] - places[None]
        overlaps = (sizes[:, None] + sizes[None]) / 2 - np.abs(gaps)
        overlaps[np.diag_indices(len(places))] = 0
        least = overlaps.min(axis=2, keepdims=True)
        if least.max() <= 1e-4:
            break
        order = np.sign(np.subtract.outer(np.arange(len(places)), np.arange(len(places))))
        away = np.where(gaps == 0, order[..., None], np.sign(gaps))
        pushes = np.where((overlaps == least) & (least > 0), least * away, 0)
        places = np.clip(places + 0.4 * pushes.sum(1), 0, 1)
    return places


def lay_out(pairs: Sequence[tuple[int, int]], sizes: Reals) -> Reals:
    """`sizes` are the width and height that each node wants to itself."""
    count = len(sizes)
    places = _least_stress(_distances(count, pairs)) if count > 3 else _circle(count)
    if count <= _MOST_ON_A_CIRCLE:
        # In the order of their bearings, so that neighbours stay near and few edges cross.
        bearings = np.arctan2(*(places - places.mean(0)).T)
        places = _circle(count)[np.argsort(np.argsort(bearings))]
    return _part_labels(_fill_square(places), sizes)


def bends(ends: Reals, count: int) -> Reals:
    """How far the edges among `count` nodes bow to their right, in half their lengths. On a crowded
    circle they bow inwards, clear of the labels between their ends."""
    along, inwards = ends[:, 1] - ends[:, 0], 0.5 - ends.mean(1)
    to_the_right = along[:, 1] * inwards[:, 0] - along[:, 0] * inwards[:, 1]
    crowded = _MOST_ON_A_CIRCLE / 2 < count <= _MOST_ON_A_CIRCLE
    found: Reals = crowded * np.clip(0.7 * to_the_right / (along ** 2).sum(1), -0.3, 0.3)
    return found


def clearest_spots(ends: Reals, bows: Reals) -> Reals:
    """For each edge, a point in its middle part that is far from the others and their points. An
    edge is the quadratic Bezier curve whose control point lies its bow off its middle."""
    t = np.linspace(0, 1, 41)[:, None]
    off_centre = np.abs(t[:, 0] - 0.5)
    middle = off_centre <= 0.2
    points = ends[:, None, 0] * (1 - t) + ends[:, None, 1] * t + 2 * t * (1 - t) * bows[:, None]
    spots: Reals = ends.mean(1)
    for own, candidates in enumerate(points[:, middle]):
        others = np.delete(points, own, axis=0).reshape(-1, 2)
        taken = np.linalg.norm(candidates[:, None] - spots[:own], axis=2).min(1, initial=1) / 2
        clear = np.linalg.norm(candidates[:, None] - others, axis=2).min(1, initial=0.05)
        spots[own] = candidates[np.argmax(np.minimum(taken, clear) - 0.01 * off_centre[middle])]
    return spots

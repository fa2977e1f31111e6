"""Fits log-linear models with L-BFGS, under a Gaussian prior."""

from array import array
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Feature = TypeVar("Feature", bound=Hashable)
# The features of the right choice, and of each wrong one.
Event = tuple[Mapping[Feature, float], list[Mapping[Feature, float]]]
MAX_ITERATIONS = 150
# Smaller weights are dropped, and the rest rounded, to keep the model small.
LEAST_WEIGHT, DECIMALS = 0.01, 3


class Choices(Generic[Feature]):
    """Training events. In each, one of several rivals is the right one."""

    def __init__(self) -> None:
        self._numbers: dict[Feature, int] = {}
        self._columns, self._values = array("i"), array("f")
        self._row_starts, self._event_starts = [0], [0]

    def add(self, right: Mapping[Feature, float], wrong: list[Mapping[Feature, float]]) -> None:
        """Each rival is kept as its difference from the right one, whose score is then always 0."""
        if not wrong:
            return
        for rival in wrong:
            difference = Counter(rival)
            difference.subtract(right)
            for feature, value in difference.items():
                if value:
                    self._columns.append(self._numbers.setdefault(feature, len(self._numbers)))
                    self._values.append(value)
            self._row_starts.append(len(self._columns))
        self._event_starts.append(len(self._row_starts) - 1)

    def fit(self, variance: float, min_count: int) -> dict[Feature, float]:
        """The weights of the features that tell at least `min_count` rivals from the right one."""
        # SciPy is slow to import, and only this needs it.
        from scipy.optimize import minimize
        from scipy.sparse import csr_matrix

        columns = np.asarray(self._columns)
        kept = np.flatnonzero(np.bincount(columns, minlength=len(self._numbers)) >= min_count)
        if not len(kept):
            return {}
        rivals = csr_matrix((np.asarray(self._values, float), columns, self._row_starts))[:, kept]
        starts, sizes = self._event_starts[:-1], np.diff(self._event_starts)

        def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
            scores = rivals @ weights
            normalisers = np.logaddexp(0, np.logaddexp.reduceat(scores, starts))
            probabilities = np.exp(scores - np.repeat(normalisers, sizes))
            value = normalisers.sum() + weights @ weights / (2 * variance)
            return value, rivals.T @ probabilities + weights / variance

        options = {"maxiter": MAX_ITERATIONS}
        weights = minimize(loss, np.zeros(len(kept)), jac=True, method="L-BFGS-B", options=options).x
        features = list(self._numbers)
        return {
            features[column]: round(float(weight), DECIMALS)
            for column, weight in zip(kept, weights, strict=True)
            if abs(weight) >= LEAST_WEIGHT
        }

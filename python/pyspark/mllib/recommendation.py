"""Collaborative filtering, by alternating least squares."""

from array import array
from typing import Any, Final, NamedTuple

from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.types import DoubleType, IntegerType, StructField, StructType

from percik.mllib.frames import check_rdd, frame_of, session, stage
from percik.mllib.models import StoredWrapper, seed_or_random

__all__ = ["ALS", "MatrixFactorizationModel", "Rating"]

_USER: Final = StructField("user", IntegerType())
_PRODUCT: Final = StructField("product", IntegerType())
_RATING: Final = StructField("rating", DoubleType())


class Rating(NamedTuple):
    user: int
    product: int
    rating: float

    def __reduce__(self) -> tuple[type, tuple[int, int, float]]:
        return Rating, _rating_row(self)


def _pair_row(pair: Any) -> tuple[int, int]:
    return int(pair[0]), int(pair[1])


def _rating_row(rating: Any) -> tuple[int, int, float]:
    return int(rating[0]), int(rating[1]), float(rating[2])


def _for_user(row: Any) -> tuple[int, tuple[Rating, ...]]:
    return row[0], tuple(Rating(row[0], product, rating) for product, rating in row[1])


def _for_product(row: Any) -> tuple[int, tuple[Rating, ...]]:
    return row[0], tuple(Rating(user, row[0], rating) for user, rating in row[1])


def _one_id(field: StructField, value: int) -> Any:
    return session().createDataFrame([(int(value),)], StructType([field]))


def _unknown(what: str) -> IllegalArgumentException:
    return IllegalArgumentException(f"The model was not trained on any rating of {what}.")


class MatrixFactorizationModel(StoredWrapper):
    """A vector of factors for each user and product. Their dot product is the rating."""

    def __init__(self, java_model: Any, blocks: int) -> None:
        super().__init__(java_model)
        self._blocks = blocks

    @property
    def rank(self) -> int:
        return int(self._model.rank)

    def predict(self, user: int, product: int) -> float:
        pair = session().createDataFrame(
            [_pair_row((user, product))], StructType([_USER, _PRODUCT])
        )
        found = self._model.transform(pair).first()
        if found is None:
            raise _unknown(f"user {user}, or on none of product {product}")
        return float(found.prediction)

    def predictAll(self, user_product: RDD[tuple[int, int]]) -> RDD[Rating]:
        """A rating for each pair, but for those with a user or product that it has not seen."""
        pairs = frame_of("predictAll", user_product, _pair_row, _USER, _PRODUCT)
        rated: DataFrame = self._model.transform(pairs).orderBy("product", "user")
        return rated.rdd.map(Rating._make)

    def userFeatures(self) -> "RDD[tuple[int, array[float]]]":
        return self._features(self._model.userFactors)

    def productFeatures(self) -> "RDD[tuple[int, array[float]]]":
        return self._features(self._model.itemFactors)

    def recommendProducts(self, user: int, num: int) -> list[Rating]:
        """The best products for the user, be they rated already or not."""
        found = self._model.recommendForUserSubset(_one_id(_USER, user), num).first()
        if found is None:
            raise _unknown(f"user {user}")
        return list(_for_user(found)[1])

    def recommendUsers(self, product: int, num: int) -> list[Rating]:
        """The users who would rate the product highest."""
        found = self._model.recommendForItemSubset(_one_id(_PRODUCT, product), num).first()
        if found is None:
            raise _unknown(f"product {product}")
        return list(_for_product(found)[1])

    def recommendProductsForUsers(self, num: int) -> RDD[tuple[int, tuple[Rating, ...]]]:
        best: DataFrame = self._model.recommendForAllUsers(num)
        return best.rdd.map(_for_user)

    def recommendUsersForProducts(self, num: int) -> RDD[tuple[int, tuple[Rating, ...]]]:
        best: DataFrame = self._model.recommendForAllItems(num)
        return best.rdd.map(_for_product)

    def _features(self, factors: DataFrame) -> "RDD[tuple[int, array[float]]]":
        """In Spark's order, a block at a time."""
        ordered = factors.orderBy(factors["id"] % self._blocks, "id")
        return ordered.rdd.map(lambda row: (row[0], array("d", row[1])))

    def _state(self) -> dict[str, Any]:
        return {"blocks": self._blocks}


def _factorized(
    ratings: RDD[Any] | DataFrame, blocks: int, seed: int | None, **params: object
) -> MatrixFactorizationModel:
    rdd = ratings.rdd if isinstance(ratings, DataFrame) else ratings
    check_rdd("ALS", rdd)
    first = rdd.first()
    if not isinstance(first, (tuple, list)) or len(first) != 3:
        raise TypeError(f"ALS needs items such as Rating(user, product, rating), not {first!r}.")
    if blocks == -1:
        blocks = max(rdd.context.defaultParallelism, rdd.getNumPartitions() // 2)
    estimator = stage(
        "ALS",
        itemCol=_PRODUCT.name,
        coldStartStrategy="drop",
        numUserBlocks=blocks,
        seed=seed_or_random(seed),
        **params,
    )
    model = estimator.fit(frame_of("ALS", rdd, _rating_row, _USER, _PRODUCT, _RATING))
    return MatrixFactorizationModel(model, blocks)


class ALS:
    @classmethod
    def train(
        cls,
        ratings: RDD[Any] | DataFrame,
        rank: int,
        iterations: int = 5,
        lambda_: float = 0.01,
        blocks: int = -1,
        nonnegative: bool = False,
        seed: int | None = None,
    ) -> MatrixFactorizationModel:
        """For ratings that are scores, such as stars."""
        return _factorized(
            ratings,
            blocks,
            seed,
            rank=rank,
            maxIter=iterations,
            regParam=lambda_,
            nonnegative=nonnegative,
        )

    @classmethod
    def trainImplicit(
        cls,
        ratings: RDD[Any] | DataFrame,
        rank: int,
        iterations: int = 5,
        lambda_: float = 0.01,
        blocks: int = -1,
        alpha: float = 0.01,
        nonnegative: bool = False,
        seed: int | None = None,
    ) -> MatrixFactorizationModel:
        """For ratings that are signs of interest, such as counts of views."""
        return _factorized(
            ratings,
            blocks,
            seed,
            rank=rank,
            maxIter=iterations,
            regParam=lambda_,
            nonnegative=nonnegative,
            implicitPrefs=True,
            alpha=alpha,
        )

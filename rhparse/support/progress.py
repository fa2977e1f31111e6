"""A progress bar on standard error, shown only on a terminal and only once a run has taken a while."""

from typing import NoReturn

from tqdm import tqdm

DELAY_SECONDS = 1.5


def progress(
    title: str, total: int | None, unit: str = " sentences", hidden: bool = False
) -> "tqdm[NoReturn]":
    # Without its monitor thread the process is safe to fork.
    tqdm.monitor_interval = 0
    return tqdm(desc=title, total=total, unit=unit, delay=DELAY_SECONDS, leave=False, disable=hidden or None)

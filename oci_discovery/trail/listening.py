"""Delivers a trail's events to a listener without ever making a request wait for it."""

import asyncio
import inspect
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from .events import Event
from .model import Trail

Listener = Callable[[Event], object]


@asynccontextmanager
async def listening(trail: Trail, listener: Listener | None) -> AsyncIterator[None]:
    """Feed `listener` each event added inside the block, in order; leave only once it has had them all.

    A coroutine function runs on the event loop, and a plain function on a worker thread. If it raises,
    it hears no more, and the error surfaces when the block ends.
    """
    if listener is None:
        yield
        return
    queue: asyncio.Queue[Event | None] = asyncio.Queue()
    delivery = asyncio.create_task(_deliver(queue, listener))
    trail.observers.append(queue.put_nowait)
    try:
        yield
    finally:
        trail.observers.remove(queue.put_nowait)
        queue.put_nowait(None)
        await delivery


async def _deliver(queue: asyncio.Queue[Event | None], listener: Listener) -> None:
    while True:
        burst = [await queue.get(), *(queue.get_nowait() for _ in range(queue.qsize()))]
        calls = (listener(event) for event in burst if event is not None)
        results = calls if inspect.iscoroutinefunction(listener) else await asyncio.to_thread(list, calls)
        for result in results:
            if inspect.isawaitable(result):
                await result
        if burst[-1] is None:
            return

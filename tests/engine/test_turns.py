"""Threads that take turns."""

import threading

from sundeck.engine.run import turns


def waiting_thread(log):
    def work():
        with turns.taking_turns():
            log.append("other")

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def test_a_thread_gets_its_turn_while_the_other_is_in_the_solver(monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE", 60)
    log = []
    with turns.taking_turns():
        thread = waiting_thread(log)
        thread.join(0.05)
        log.append("before")
        with turns.between_turns():
            thread.join(30)
        log.append("after")
    assert log == ["before", "other", "after"]


def test_a_thread_that_waits_for_another_in_its_turn_does_not_hang():
    log = []
    with turns.taking_turns():
        waiting_thread(log).join(30)
        assert log == ["other"]

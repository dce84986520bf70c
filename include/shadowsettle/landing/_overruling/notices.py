"""Writes what a file overruled, or lost to, into its reason and the log, and says what a release would overrule."""

from collections import defaultdict
from collections.abc import Sequence

import psycopg

from shadowsettle.landing import process_log
from shadowsettle.landing._overruling import invoices, messages, reference_rows
from shadowsettle.landing._overruling.wording import Clash, named

SENTENCES_IN_A_REASON = 5  # The log has them all.
NO_FILE_YET = 2**62
# Finds the earlier file with the same bytes (the twin): the last that loaded, or else the first. A file is compared
# with those that came after its twin.
EARLIER_TWIN = """
    select coalesce(max(twin.file_id) filter (where twin.state = 'loaded'), min(twin.file_id))
    from ops.files as twin where twin.sha256 = files.sha256 and twin.file_id < files.file_id
"""
NOT_COMPARED = f"""
    select file_id, raw_tables, ({EARLIER_TWIN}), withdrawn_id
    from ops.files
    left join (
        select sha256, max(file_id) as withdrawn_id from ops.files where state = 'withdrawn' group by sha256
    ) as withdrawn on withdrawn.sha256 = files.sha256 and withdrawn_id < file_id
    where state = 'loaded' and not is_compared and (raw_tables && %s or withdrawn_id is not null)
    order by file_id
"""
MARK_COMPARED = """
    update ops.files set is_compared = true, reason = coalesce(reason || ' ' || %(text)s, %(text)s, reason)
    where file_id = %(file_id)s
"""


def note_loaded_files(connection: psycopg.Connection) -> None:
    """Gives the newly loaded files their notices, and any that an interrupted run left without.

    A reference file that has not come before gets none, because replacing rows is what it was sent for.
    The connection must hold the gates' lock.
    """
    files = connection.execute(NOT_COMPARED, [[*invoices.TABLES, *reference_rows.TABLES]]).fetchall()
    bills = [file_id for file_id, tables, *_ in files if set(tables) & set(invoices.TABLES)]
    contests = defaultdict(list)
    for contest in invoices.contests(connection, bills) if bills else []:
        contests[contest.file_id].append(contest)
    for file_id, tables, twin_id, withdrawn_id in files:
        sentences = [
            clash.sentence
            for table in tables
            if twin_id and table in reference_rows.TABLES
            for clash in reference_rows.clashes(connection, file_id, table, range(twin_id + 1, file_id))
        ]
        if withdrawn_id and withdrawn_id >= twin_id:
            sentences.insert(
                0, f"It was loaded, though the same bytes were withdrawn as {named(connection, withdrawn_id)}."
            )
        # One file to a transaction, since a build that is taking files locks many of them in an order of its own.
        with connection.transaction():
            connection.execute("set local synchronous_commit = off")
            _note(connection, process_log.current_actor(), file_id, sentences, contests[file_id], bills)


def of_release(connection: psycopg.Connection, file_id: int) -> list[Clash]:
    """Lists what releasing a held file would overrule, among the files received since its bytes first came."""
    query = f"select raw_tables, coalesce(({EARLIER_TWIN}), file_id) from ops.files where file_id = %s"
    tables, first_id = connection.execute(query, [file_id]).fetchall()[0]
    found = [
        Clash(contest.other_id, contest.sentence(connection, wins="replaces"))
        for contest in _contests(connection, file_id, tables)
        if contest.is_won and contest.other_id > first_id
    ]
    for table in tables:
        if table in reference_rows.TABLES:
            found += reference_rows.clashes(connection, file_id, table, range(first_id + 1, NO_FILE_YET), "overrules")
        elif table in messages.TABLES:
            found += messages.clashes(connection, file_id, table, first_id)
    return found


def note_release(connection: psycopg.Connection, actor: str, file_id: int, overruled: Sequence[Clash]) -> None:
    [(tables,)] = connection.execute("select raw_tables from ops.files where file_id = %s", [file_id])
    contests = _contests(connection, file_id, tables)
    _note(connection, actor, file_id, [] if contests else [clash.sentence for clash in overruled], contests)


def standing(connection: psycopg.Connection, file_id: int, tables: Sequence[str]) -> list[Clash]:
    """Lists the invoices of a loaded file that do not count now, because another file's copy replaces them."""
    return [
        Clash(contest.other_id, contest.sentence(connection, loses="does not count. It is replaced by"))
        for contest in _contests(connection, file_id, tables)
        if not contest.is_won
    ]


def _contests(connection: psycopg.Connection, file_id: int, tables: Sequence[str]) -> list[invoices.Contest]:
    return invoices.contests(connection, [file_id]) if set(tables) & set(invoices.TABLES) else []


def _note(
    connection: psycopg.Connection,
    actor: str,
    file_id: int,
    sentences: Sequence[str],
    contests: Sequence[invoices.Contest],
    noted_with_it: Sequence[int] = (),
) -> None:
    said = [*sentences, *(contest.sentence(connection) for contest in contests)]
    shown = said[:SENTENCES_IN_A_REASON]
    if len(said) > len(shown):
        shown.append(f"The process log has {len(said) - len(shown):,} more.")
    connection.execute(MARK_COMPARED, {"file_id": file_id, "text": " ".join(shown) or None})
    for sentence in said:
        process_log.record(connection, actor, "compare", {file_id: sentence})
    for contest in contests:
        if contest.is_won and contest.other_id not in noted_with_it:
            process_log.record(
                connection, actor, "compare", {contest.other_id: contest.reversed().sentence(connection)}
            )

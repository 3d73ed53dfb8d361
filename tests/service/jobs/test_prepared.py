"""A prepared statement does what SQLAlchemy would do with it, on both databases."""

import pytest
import sqlalchemy as sa

from service.jobs.database.prepared import Prepared
from service.jobs.ids import new_id
from service.jobs.tables import jobs

INSERT = Prepared(jobs.insert())
EVERY_JOB = sa.select(jobs).where(jobs.c.type == "plate").order_by(jobs.c.id)


def job(**changes):
    texts = {"workspace": "100% :ours?", "type": "plate", "status": "queued", "problem": '{"é": "\\""}'}
    return {"id": new_id(), "created_at": 1.7e9 + 1 / 3, "cached": False, **texts, **changes}


def test_it_writes_and_reads_the_same_values(database):
    given = [job(), job(cached=True, label="other columns", batch_id=None)]
    with database.write() as connection:
        for values in given:
            assert INSERT.run(connection, values) == []
    rows = database.read(Prepared(EVERY_JOB))
    assert [repr(row._asdict()) for row in rows] == [repr(row._asdict()) for row in database.read(EVERY_JOB)]
    assert [
        {name: getattr(row, name) for name in each} for row, each in zip(rows, given, strict=True)
    ] == given


def test_its_error_is_sqlalchemys_hides_the_values_and_undoes_the_transaction(database):
    def insert_twice(values):
        with database.write() as connection:
            INSERT.run(connection, values)
            INSERT.run(connection, values)

    with pytest.raises(sa.exc.IntegrityError) as caught:
        insert_twice(job(label="a secret"))
    assert "a secret" not in str(caught.value)
    assert database.read(EVERY_JOB) == []


def test_it_outlives_a_rollback_that_makes_psycopg_drop_its_own_statements(database):
    def insert_and_fail():
        with database.write() as connection:
            INSERT.run(connection, job())
            raise ZeroDivisionError

    for _ in range(2):
        for _ in range(8):  # psycopg prepares a statement that it meets often
            assert database.read(EVERY_JOB) == []
        with pytest.raises(ZeroDivisionError):
            insert_and_fail()


@pytest.mark.parametrize("set_up", ["firm"])
def test_a_text_with_a_nul_is_refused_and_not_cut_short(database):
    with pytest.raises(sa.exc.DataError), database.write() as connection:
        INSERT.run(connection, job(label="a\0b"))


def test_a_value_that_is_left_out_is_not_taken_for_null(database):
    with pytest.raises(sa.exc.StatementError, match="wanted"):
        database.read(Prepared(EVERY_JOB.where(jobs.c.label == sa.bindparam("wanted"))))

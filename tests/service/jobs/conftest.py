import pytest

from service.jobs.migration import migrate
from tests.support.deployment import opened


@pytest.fixture
def database(deploy, set_up):
    with opened(deploy(set_up)) as database:
        migrate(database)
        yield database

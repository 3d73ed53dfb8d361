"""The application factory."""

from flask import Flask

from service import page
from service.api import (
    access,
    batches,
    health,
    jobs,
    problems,
    results,
    sections,
    site_files,
    tables,
    tracing,
)
from service.api.context import Services
from service.api.errors import register_error_handlers
from service.api.limits import MAX_BODY_BYTES
from service.api.metrics import Metrics
from service.api.openapi import build_document
from service.api.viewer import viewer
from service.jobs.broker import Broker, make_celery
from service.jobs.database import Database
from service.jobs.waiting import WaitingRoom
from service.settings import Settings


def create_app(settings: Settings, database: Database) -> Flask:
    """The API and the page, on a database that has been migrated."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.extensions["soilplate"] = Services(
        settings,
        database,
        Broker(make_celery(settings.broker())),
        WaitingRoom(database, settings.max_waiting_clients),
        Metrics(database),
    )
    app.before_request(tracing.begin)
    app.before_request(access.admit)
    app.after_request(tracing.end)
    parts = (jobs, results, batches, problems, tables, site_files, sections, health)
    document = build_document(app, [part.blueprint for part in parts])
    app.register_blueprint(viewer(document))
    app.register_blueprint(page.blueprint)
    register_error_handlers(app)
    return app

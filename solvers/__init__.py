"""The mechanics: numpy and scipy only, SI in, SI out.

Problems and results are frozen dataclasses whose fields have the names of the HTTP API.
"""

# Part of the cache key: raise it with any change that alters a result.
SOLVER_VERSION = "3"

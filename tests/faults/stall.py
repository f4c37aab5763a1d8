"""SQLite cannot hold one table, so a victim stops itself just before it writes to one."""

import re
import signal

from portal.hosting.home_folder import home_folder


def stall_at(held, written):
    """A receiver of `connection_created`. It stalls once it sees rows in `written`, and leaves the file `stalled`."""

    def stall(execute, sql, params, many, context):
        if re.match(rf'\s*(INSERT.*? INTO|UPDATE) "?{held}\b', sql):
            database = context["connection"].connection
            if database.in_transaction and database.execute(f"SELECT 1 FROM {written} LIMIT 1").fetchone():
                (home_folder() / "stalled").touch()
                signal.pause()
        return execute(sql, params, many, context)

    return lambda connection, **_: connection.execute_wrappers.insert(0, stall)

"""The command line. Each command is the function of its name in the module of its name, loaded when it is used."""

import os
import signal
import sys
from importlib import import_module
from typing import Any

import click

from ..text import Error, Lang, file_error, locale_lang, printable

COMMANDS = (
    "check", "explain", "build", "fix", "convert", "find", "suggest", "learn", "rules", "corpus", "conform",
    "lab", "workbench",
)  # fmt: skip


def language() -> Lang:
    """The language of this run: `--lang`, else the locale's."""
    lang: Lang = click.get_current_context().meta.get("lang") or locale_lang()
    return lang


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        """Run a command; whatever stops it becomes one line and a status, never a traceback."""
        before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that clean-ups run
        try:
            try:
                return super().invoke(ctx)
            finally:
                signal.signal(signal.SIGTERM, before)
                sys.stdout.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except KeyboardInterrupt:
            ctx.exit(130)
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Error as error:
            message = error.text.to(language())
        except OSError as error:
            message = file_error(error.filename, error).text.to(language())
        except Exception as error:
            if os.environ.get("DDCRULES_DEBUG"):
                raise
            message = f"internal error: {error!r} (DDCRULES_DEBUG=1 shows where)"
        click.echo(f"ddcrules: {printable(message)}", err=True)
        ctx.exit(2)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="ddcrules")
def main() -> None:
    """Check, explain and build Dewey numbers as the German National Library stores them (5400-5444, 5450).

    Exit status: 0 no errors, 1 errors found or a record unreadable, 2 could not run.
    """

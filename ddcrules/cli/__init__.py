"""The command line. Each command is the function of its name in the module of its name, loaded when it is used."""

import os
import signal
import sys
from functools import partial
from importlib import import_module
from io import BufferedWriter, FileIO, TextIOWrapper
from pathlib import Path
from typing import Any

import click

from ..text import Error, Lang, file_error, locale_lang, printable

COMMANDS = (
    "check", "explain", "build", "fix", "convert", "find", "suggest", "learn", "rules", "corpus", "conform",
    "review", "house", "lab", "workbench",
)  # fmt: skip


def language() -> Lang:
    """The language of this run: `--lang`, else the locale's."""
    lang: Lang = click.get_current_context().meta.get("lang") or locale_lang()
    return lang


class _Pipe(FileIO):
    """A reader who leaves ends only the listing. The command stops if that was all that it had to write."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())  # for what is still in the buffer
            if not isinstance(error, BrokenPipeError):
                raise
        if self.fileno() == 1 and (ctx := click.get_current_context(silent=True)) and ctx.parent:
            files = [each for each in ctx.params.values() if isinstance(each, Path) and str(each) != "-"]
            if not files:
                raise click.exceptions.Exit(0)
        return len(data)


def _guarded(stream: Any) -> Any:
    if not stream or stream not in (sys.__stdout__, sys.__stderr__) or stream.isatty():
        return stream
    pipe = BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return TextIOWrapper(pipe, stream.encoding, stream.errors, line_buffering=True)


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
        sys.stdout, sys.stderr = _guarded(sys.stdout), _guarded(sys.stderr)
        for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
            if signal.getsignal(number) is signal.SIG_DFL:  # nohup has it ignored
                signal.signal(number, lambda number, __: sys.exit(128 + number))  # so that clean-ups run
                ctx.call_on_close(partial(signal.signal, number, signal.SIG_DFL))
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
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

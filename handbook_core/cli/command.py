"""What every command does with its options."""

from collections import Counter
from typing import Any

from typer.core import TyperCommand

from handbook_core.basics.errors import HandbookError


class StrictCommand(TyperCommand):
    """Refuses a repeated option, of which the parser would keep only the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        *_, given = self.make_parser(ctx).parse_args(args=list(args))
        for option, count in Counter(given).items():
            if count > 1 and not option.multiple:
                raise HandbookError(f"{option.opts[0]} is given {count} times; keep one.")
        return super().parse_args(ctx, args)

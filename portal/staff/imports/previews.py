from contextlib import AbstractContextManager

from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.staff.frame.pages import UseCasePage


def previewed_if(shows_euros: bool, page: UseCasePage) -> AbstractContextManager[Effect]:
    """A page of imports shows the energy itself. Only some go on to a preview of the euros."""
    preview = Preview.ALWAYS if shows_euros else Preview.ON_ITS_PAGE
    return action(
        page.request, page.title, back_url=page.back_url(), subjects=page.subjects(), preview=preview, undo=page.undo
    )

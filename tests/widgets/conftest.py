import ipywidgets
import pytest


@pytest.fixture
def unwatched_widgets():
    """For tests of freeing: the root conftest keeps no note of the widgets that they make."""
    ipywidgets.Widget.on_widget_constructed(None)

"""The tests that check the rules and not the day's files, and that an ordinary build therefore leaves out."""

from dataclasses import replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

TAG = "thorough"


def without_thorough_tests(manifest: "Manifest") -> "Manifest":
    """A copy without unit tests and tagged tests. dbt spends time on each test that it knows, even an excluded one."""
    nodes = {
        key: node
        for key, node in manifest.nodes.items()
        if not (node.resource_type.value == "test" and TAG in node.tags)
    }
    return replace(manifest, nodes=nodes, unit_tests={})

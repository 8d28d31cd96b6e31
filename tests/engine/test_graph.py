"""Planning's graph algorithms, against networkx."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sundeck.engine.plan.graph import Graph, topological_order

NODES = range(12)
node = st.sampled_from(NODES)
edge_lists = st.lists(st.tuples(node, node), max_size=25)
node_lists = st.lists(node, min_size=1, max_size=3)


def both(edges):
    peer = nx.DiGraph(edges)
    peer.add_nodes_from(NODES)
    return Graph(NODES, edges), peer


def sets(groups):
    return sorted(map(sorted, groups))


@given(edge_lists)
def test_connected_sets(edges):
    graph, peer = both(edges)
    assert sets(graph.strongly_connected_sets()) == sets(nx.strongly_connected_components(peer))
    assert sets(graph.connected_sets()) == sets(nx.weakly_connected_components(peer))


@given(edge_lists, node_lists, node_lists)
def test_paths(edges, starts, ends):
    graph, peer = both(edges)
    reached = set(starts).union(*(nx.descendants(peer, start) for start in starts))
    assert graph.reached_from(starts) == reached
    assert graph.has_path(starts, ends) == (not reached.isdisjoint(ends))


@given(edge_lists, st.permutations(NODES))
def test_topological_order(edges, names):
    graph, peer = both([(names[a], names[b]) for a, b in edges if a < b])
    assert topological_order(graph) == list(nx.lexicographical_topological_sort(peer))


def test_a_cycle_has_no_topological_order():
    with pytest.raises(ValueError, match="cycle"):
        topological_order(Graph(edges=[(0, 1), (1, 2), (2, 1)]))


def test_a_ring_that_is_longer_than_pythons_stack():
    ring = Graph(edges=[(k, (k + 1) % 5000) for k in range(5000)])
    assert ring.strongly_connected_sets() == [set(range(5000))]

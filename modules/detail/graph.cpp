#include <oremod/modules/detail/graph.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/strong_components.hpp>

namespace oremod::detail {
namespace {

template <class Direction>
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, Direction>;

Components grouped(const std::vector<std::size_t>& numbers, std::size_t count) {
  Components result(count);
  for (std::size_t vertex = 0; vertex < numbers.size(); ++vertex)
    result[numbers[vertex]].push_back(vertex);
  return result;
}

}  // namespace

// Tarjan's algorithm numbers a component only after all that it leads to.
Components strong_components(std::size_t vertex_count, const Edges& edges) {
  const Graph<boost::directedS> graph(edges.begin(), edges.end(), vertex_count);
  std::vector<std::size_t> numbers(vertex_count);
  const std::size_t count = vertex_count == 0 ? 0 : boost::strong_components(graph, numbers.data());
  return grouped(numbers, count);
}

Components connected_components(std::size_t vertex_count, const Edges& edges) {
  const Graph<boost::undirectedS> graph(edges.begin(), edges.end(), vertex_count);
  std::vector<std::size_t> numbers(vertex_count);
  const std::size_t count = boost::connected_components(graph, numbers.data());
  return grouped(numbers, count);
}

}  // namespace oremod::detail

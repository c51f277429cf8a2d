// The front on fixed paths as a Boost.Graph user would get it: build the joint graph, then ask
// r_c_shortest_paths for every Pareto-optimal path. Reads the plain solvers' tables from standard input.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>

#include <array>
#include <iostream>
#include <numeric>
#include <vector>

namespace {

constexpr int most_robots = 5;

struct Losses {
    std::array<int, most_robots> of{};

    int total() const { return std::accumulate(of.begin(), of.end(), 0); }
    bool operator==(const Losses &other) const { return of == other.of; }
    bool operator<(const Losses &other) const { return total() < other.total(); }
};

struct Step {
    int index;
    Losses cost;
};

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Step>;

struct Problem {
    int robots = 0;
    double unit = 0;
    std::vector<std::vector<int>> costs;     // by robot and move
    std::vector<std::vector<bool>> collides; // by pair, then by both moves

    size_t positions(int robot) const { return costs[robot].size() / 2 + 1; }
};

Problem read_problem(std::istream &in) {
    Problem problem;
    int ignored = 0;
    in >> problem.robots >> problem.unit >> ignored;
    problem.costs.resize(problem.robots);
    for (auto &costs : problem.costs) {
        size_t moves = 0;
        in >> ignored >> moves >> ignored >> ignored;
        costs.resize(moves);
        for (int &cost : costs) in >> ignored >> ignored >> cost;
        costs.back() = 0; // resting at the goal
    }
    for (int a = 0; a < problem.robots; a++)
        for (int b = a + 1; b < problem.robots; b++) {
            auto &table = problem.collides.emplace_back(problem.costs[a].size() * problem.costs[b].size());
            size_t count = 0;
            in >> count;
            for (size_t row = 0, column = 0; count > 0 && in >> row >> column; count--)
                table[row * problem.costs[b].size() + column] = true;
        }
    return problem;
}

bool is_allowed(const Problem &problem, const std::array<size_t, most_robots> &moves) {
    for (int a = 0; a < problem.robots; a++)
        if (moves[a] >= problem.costs[a].size()) return false;
    for (int a = 0, pair = 0; a < problem.robots; a++)
        for (int b = a + 1; b < problem.robots; b++)
            if (problem.collides[pair++][moves[a] * problem.costs[b].size() + moves[b]]) return false;
    return true;
}

Graph joint_graph(const Problem &problem) {
    size_t states = 1;
    for (int i = 0; i < problem.robots; i++) states *= problem.positions(i);
    Graph graph(states);
    int steps = 0;
    for (size_t state = 0; state < states; state++)
        for (unsigned going = 1; going < 1U << problem.robots; going++) {
            std::array<size_t, most_robots> moves{};
            size_t next = state, stride = 1;
            for (int i = 0; i < problem.robots; stride *= problem.positions(i++)) {
                moves[i] = 2 * (state / stride % problem.positions(i)) + (going >> i & 1);
                next += stride * (going >> i & 1);
            }
            if (!is_allowed(problem, moves)) continue;
            Step step{steps++, {}};
            for (int i = 0; i < problem.robots; i++) step.cost.of[i] = problem.costs[i][moves[i]];
            add_edge(state, next, step, graph);
        }
    return graph;
}

bool extend(const Graph &graph, Losses &after, const Losses &before, Graph::edge_descriptor edge) {
    for (int i = 0; i < most_robots; i++) after.of[i] = before.of[i] + graph[edge].cost.of[i];
    return true;
}

bool dominates(const Losses &a, const Losses &b) {
    return std::equal(a.of.begin(), a.of.end(), b.of.begin(), std::less_equal<>());
}

} // namespace

int main() try {
    const Problem problem = read_problem(std::cin);
    if (!std::cin || problem.robots > most_robots) return 2;
    const Graph graph = joint_graph(problem);
    std::vector<std::vector<Graph::edge_descriptor>> paths;
    std::vector<Losses> front;
    boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(&Step::index, graph), 0,
                              num_vertices(graph) - 1, paths, front, Losses{}, extend, dominates);
    for (const Losses &losses : front)
        for (int i = 0; i < problem.robots; i++)
            std::cout << losses.of[i] * problem.unit << (i + 1 < problem.robots ? ' ' : '\n');
} catch (const std::exception &failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}

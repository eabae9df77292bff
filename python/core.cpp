// The compiled half of the Python package. Functions cross the border as text.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <nlohmann/json.hpp>

#include <oremod/cli/job.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/ore/arith/detail/parallel.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/syntax/detail/write.hpp>
#include <oremod/oremod.hpp>

namespace py = pybind11;

namespace oremod {
namespace {

using Texts = std::vector<std::string>;
/// Runs without the GIL. At a checkpoint of this thread, it takes the GIL now and then to notice
/// Ctrl-C.
class Interruptible {
 public:
  Interruptible() : listener_([this] { look_for_signals(); }) {}

 private:
  void look_for_signals() {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_look_) return;
    next_look_ = now + std::chrono::milliseconds(50);
    const py::gil_scoped_acquire locked;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }

  std::chrono::steady_clock::time_point next_look_;
  detail::CheckpointListener listener_;
  py::gil_scoped_release unlocked_;
};

using Unlocked = py::call_guard<Interruptible>;

Texts texts_of(const Vector& v) {
  Texts texts;
  for (const RationalFunction& f : v) texts.push_back(f.to_string());
  return texts;
}

Vector vector_of(const Texts& texts) {
  Vector v;
  for (const std::string& text : texts) v.push_back(RationalFunction::parse(text));
  return v;
}

Matrix matrix_of(const std::vector<Texts>& texts) {
  std::vector<Vector> rows;
  std::ranges::transform(texts, std::back_inserter(rows), vector_of);
  return Matrix::from_rows(rows);
}

std::vector<Texts> rows_of(const Matrix& a) {
  std::vector<Texts> rows;
  std::ranges::transform(a.transposed().columns(), std::back_inserter(rows), texts_of);
  return rows;
}

std::string run_job(const cli::Job& job, unsigned threads, std::optional<double> timeout,
                    long raise_limits, const py::object& progress) {
  Runner runner;
  runner.threads = threads;
  runner.limit_scale = std::clamp(raise_limits, 1L, 1'000'000L);
  if (timeout) {
    using Clock = std::chrono::steady_clock;
    runner.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                         std::chrono::duration<double>(std::min(*timeout, 1e8)));
  }
  if (!progress.is_none()) {
    runner.progress = [&](std::string_view step) {
      const py::gil_scoped_acquire locked;
      progress(step);
    };
  }
  const Interruptible unlocked;
  const RunScope scope(runner);
  return cli::run(job).dump();
}

void bind_commands(py::module_& m) {
  const auto& error = py::register_exception<Error>(m, "Error");
  py::register_exception<InputError>(m, "InputError", error);
  py::register_exception<Unsupported>(m, "Unsupported", error);
  py::register_exception<Stopped>(m, "Stopped", error);
  py::register_exception<NoTelescoper>(m, "NoTelescoper", error);
  py::class_<cli::Job>(m, "Job")
      .def(py::init<>())
      .def_readwrite("command", &cli::Job::command)
      .def_readwrite("verb", &cli::Job::verb)
      .def_readwrite("inputs", &cli::Job::inputs)
      .def_readwrite("n", &cli::Job::n)
      .def_readwrite("k", &cli::Job::k)
      .def_readwrite("method", &cli::Job::method)
      .def_readwrite("expand", &cli::Job::expand)
      .def_readwrite("certificate", &cli::Job::certificate)
      .def_readwrite("verify", &cli::Job::verify)
      .def_readwrite("terms", &cli::Job::terms)
      .def_readwrite("definitions", &cli::Job::definitions)
      .def_readwrite("integers", &cli::Job::integers)
      .def_readwrite("generic", &cli::Job::generic)
      .def_readwrite("formal", &cli::Job::formal)
      .def_readwrite("desingularize", &cli::Job::desingularize)
      .def_readwrite("exponential", &cli::Job::exponential)
      .def_readwrite("modulus", &cli::Job::modulus)
      .def_readwrite("offset", &cli::Job::offset)
      .def_readwrite("integrate", &cli::Job::integrate)
      .def_readwrite("complete", &cli::Job::complete)
      .def_readwrite("invariants", &cli::Job::invariants)
      .def_readwrite("p_curvature", &cli::Job::p_curvature)
      .def_readwrite("digits", &cli::Job::digits)
      .def_readwrite("keep_zero_sums", &cli::Job::keep_zero_sums);
  m.def("run", run_job);
  m.def(
      "latex", [](const std::string& text) { return detail::translate(text, Syntax::latex); },
      Unlocked());
}

void bind_operators(py::module_& m) {
  py::class_<Ring>(m, "Ring").def_property_readonly("generator", &Ring::generator);
  m.def(
      "shift_ring",
      [](const std::string& n, const std::optional<std::string>& q, const std::string& generator) {
        return shift_ring(Shift(Symbol(n), q ? std::optional(Symbol(*q)) : std::nullopt),
                          generator);
      },
      py::arg("n") = "n", py::arg("q") = py::none(), py::arg("generator") = "S");
  m.def(
      "differential_ring",
      [](const std::string& x, const std::string& generator) {
        return differential_ring(Symbol(x), generator);
      },
      py::arg("x") = "x", py::arg("generator") = "D");
  py::class_<Operator>(m, "Operator")
      .def(py::init([](const std::string& text, const Ring& ring) {
             return parse_operator(text, ring);
           }),
           Unlocked())
      .def(py::init([](const Ring& ring, const Texts& coefficients) {
             return Operator(ring, vector_of(coefficients));
           }),
           Unlocked())
      .def("ring", &Operator::ring)
      .def(
          "coefficients", [](const Operator& a) { return texts_of(a.coefficients()); }, Unlocked())
      .def("order", &Operator::order)
      .def("text", &Operator::to_string, Unlocked())
      .def("equals", [](const Operator& a, const Operator& b) { return a == b; })
      .def(
          "plus", [](const Operator& a, const Operator& b) { return a + b; }, Unlocked())
      .def(
          "times", [](const Operator& a, const Operator& b) { return a * b; }, Unlocked())
      .def("monic", &Operator::monic, Unlocked())
      .def("primitive", primitive_part, Unlocked())
      .def(
          "divide",
          [](const Operator& a, const Operator& b) {
            auto [quotient, remainder] = right_divide(a, b);
            return std::pair(std::move(quotient), std::move(remainder));
          },
          Unlocked())
      .def(
          "gcrd", [](const Operator& a, const Operator& b) { return gcrd(a, b); }, Unlocked())
      .def(
          "on_function",
          [](const Operator& a, const std::string& f) {
            return a(RationalFunction::parse(f)).to_string();
          },
          Unlocked())
      .def(
          "on_element", [](const Operator& a, const ModuleElement& x) { return a(x); }, Unlocked());
  m.def("lclm", primitive_lclm, Unlocked());
}

void bind_sequences(py::module_& m) {
  const auto on_two = [](Sequence (*f)(const Sequence&, const Sequence&)) { return f; };
  py::class_<Sequence>(m, "Sequence")
      .def(py::init([](const std::string& sum, const std::string& n, const Texts& defined) {
             Definitions definitions;
             for (const std::string& text : defined) definitions.add(text);
             return minimal(sequence_of(read_sum(definitions.parse(sum), Symbol(n), definitions)))
                 .sequence;
           }),
           Unlocked())
      .def(py::init([](const Operator& op, const Texts& values) {
             return Sequence(op, vector_of(values));
           }),
           Unlocked())
      .def("op", &Sequence::op)
      .def("start", &Sequence::start)
      .def("valid_from", &Sequence::valid_from, Unlocked())
      .def(
          "at", [](const Sequence& a, long n) { return far_term(a, n).to_string(); }, Unlocked())
      .def(
          "section",
          [](const Sequence& a, long period, long first) {
            return a.shifted(first).section(period, 0);
          },
          Unlocked())
      .def("plus", on_two(operator+), Unlocked())
      .def("minus", on_two(operator-), Unlocked())
      .def("times", on_two(operator*), Unlocked())
      .def(
          "equals", [](const Sequence& a, const Sequence& b) { return a == b; }, Unlocked())
      .def(
          "minimal", [](const Sequence& a) { return minimal(a).sequence; }, Unlocked())
      .def(
          "closed_form",
          [](const Sequence& a) {
            const std::optional<Expression> form = closed_form(a);
            return form ? std::optional(form->to_string()) : std::nullopt;
          },
          Unlocked());
  m.def("interlace", interlace, Unlocked());
}

void bind_modules(py::module_& m) {
  py::class_<OreModule>(m, "OreModule")
      .def(py::init([](const Ring& ring, const std::vector<Texts>& rows) {
             return OreModule(ring, matrix_of(rows));
           }),
           py::arg("ring"), py::arg("connection"))
      .def_property_readonly("ring", &OreModule::ring)
      .def_property_readonly("dimension", &OreModule::dimension)
      .def(
          "connection", [](const OreModule& module) { return rows_of(module.connection()); },
          Unlocked())
      .def("element",
           [](const OreModule& module, const Texts& coordinates) {
             return module.element(vector_of(coordinates));
           })
      .def("basis_element", &OreModule::basis_element)
      .def("submodule", &Submodule::generated_by, Unlocked())
      .def(
          "factor", [](const OreModule& module) { return factor_module(module).series; },
          Unlocked())
      .def("quotient", quotient, Unlocked())
      .def("eigenspaces",
           py::overload_cast<const OreModule&, const std::vector<ModuleMap>&>(eigenspaces),
           Unlocked());
  py::class_<ModuleElement>(m, "Element")
      .def_property_readonly("module", &ModuleElement::module)
      .def("coordinates", [](const ModuleElement& x) { return texts_of(x.coordinates()); })
      .def("is_zero", &ModuleElement::is_zero)
      .def("step", &ModuleElement::step, Unlocked())
      .def(
          "__add__", [](const ModuleElement& a, const ModuleElement& b) { return a + b; },
          Unlocked())
      .def(
          "__sub__", [](const ModuleElement& a, const ModuleElement& b) { return a - b; },
          Unlocked())
      .def(
          "__eq__", [](const ModuleElement& a, const ModuleElement& b) { return a == b; },
          py::is_operator());
  py::class_<ModuleMap>(m, "ModuleMap")
      .def(py::init([](const OreModule& source, const OreModule& target,
                       const std::vector<Texts>& rows) {
             return ModuleMap(source, target, matrix_of(rows));
           }),
           py::arg("source"), py::arg("target"), py::arg("matrix"), Unlocked())
      .def_property_readonly("name", &ModuleMap::name)
      .def_property_readonly("target", &ModuleMap::target)
      .def("matrix", [](const ModuleMap& map) { return rows_of(map.matrix()); })
      .def("__call__", &ModuleMap::operator(), Unlocked());
  py::class_<Submodule>(m, "Submodule")
      .def_property_readonly("module", &Submodule::module)
      .def_property_readonly("dimension", &Submodule::dimension)
      .def("__contains__", &Submodule::contains, Unlocked())
      .def("restrict", &Submodule::restrict, Unlocked())
      .def("eigenspaces",
           py::overload_cast<const Submodule&, const std::vector<ModuleMap>&>(eigenspaces),
           Unlocked());
  py::class_<Eigenspace, Submodule>(m, "Eigenspace")
      .def_property_readonly("description", &Eigenspace::description)
      .def("project", &Eigenspace::project, Unlocked());
  py::class_<PolynomialSubmodule, Submodule>(m, "PolynomialSubmodule")
      .def("automorphisms", automorphisms, Unlocked());
  py::class_<TelescopingModule, OreModule>(m, "TelescopingModule")
      .def(py::init([](const std::string& term, const std::string& n, const std::string& k) {
             return TelescopingModule(Term::parse(term, {Symbol(n), Symbol(k)}));
           }),
           Unlocked())
      .def_property_readonly("polynomial_submodule", &TelescopingModule::polynomial_submodule)
      .def(
          "_class_of",
          [](const TelescopingModule& module, const std::string& term) {
            return module.class_of(Term::parse(term, module.base().variables()));
          },
          Unlocked());
  m.def("annihilator", annihilator, Unlocked());
  m.def("generic_solution", generic_solution, Unlocked());
  m.def("direct_sum", py::overload_cast<const std::vector<ModuleElement>&>(direct_sum), Unlocked());
  m.def("tensor_product",
        py::overload_cast<const ModuleElement&, const ModuleElement&>(tensor_product), Unlocked());
}

}  // namespace
}  // namespace oremod

PYBIND11_MODULE(_core, m) {
  oremod::bind_commands(m);
  oremod::bind_operators(m);
  oremod::bind_sequences(m);
  oremod::bind_modules(m);
}

#include <oremod/cli/recheck_forms.hpp>

#include <nlohmann/json.hpp>

#include <oremod/cli/input.hpp>
#include <oremod/cli/operator_json.hpp>
#include <oremod/ore/syntax/detail/evaluate.hpp>
#include <oremod/ore/syntax/detail/spellings.hpp>
#include <oremod/sequences/minimal.hpp>
#include <oremod/telescoping/sums/sum.hpp>

namespace oremod::cli {
namespace {

/// The factor in q that a text of its own would lack keeps both sides in one ring.
bool equals_from(const Sequence& a, long first, const std::string& text) {
  const Symbol m = a.shift().index();
  Expression form =
      detail::substituted(Expression::parse(text),
                          {{m.name(), detail::expression_of(RationalFunction(m) + first, {})}});
  if (a.shift().q())
    form = detail::instance_of("f*qbinomial(0,0,q)",
                               {{"f", form}, {"q", detail::expression_of(*a.shift().q(), {})}}, {});
  return sequence_of(read_sum(form, m)) == a.shifted(first);
}

}  // namespace

bool form_holds(const Job& job, const Json& stored, const std::string& key) {
  const Input input(job);
  const Sequence a =
      minimal(sequence_of(read_sum(input.expression, input.n, input.definitions, {job.formal})))
          .sequence;
  if (key == "closed_form") return equals_from(a, stored.at("valid_from"), stored[key]);
  const Json& form = stored[key];
  const Sequence right = operator_from_json(form.at("operator"), a.op().ring()).value() * a;
  const long period = std::ssize(form.at("right_sides"));
  for (long residue = 0; residue < period; ++residue) {
    const long first = (form.at("valid_from").get<long>() - residue + period - 1) / period;
    if (!equals_from(right.section(period, residue, variable_named(form.at("variable"))), first,
                     form["right_sides"][residue]))
      return false;
  }
  return period > 0;
}

}  // namespace oremod::cli

#pragma once

// The whole public interface.

#include <oremod/factor/factor.hpp>
#include <oremod/factor/factored_operator.hpp>
#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/eigenspace.hpp>
#include <oremod/modules/ore_module.hpp>
#include <oremod/modules/submodule.hpp>
#include <oremod/modules/summands/certificate.hpp>
#include <oremod/modules/summands/telescoping_module.hpp>
#include <oremod/modules/summands/term.hpp>
#include <oremod/ore/arith/error.hpp>
#include <oremod/ore/arith/factored.hpp>
#include <oremod/ore/arith/matrix.hpp>
#include <oremod/ore/arith/normal_form.hpp>
#include <oremod/ore/arith/number.hpp>
#include <oremod/ore/arith/polynomial.hpp>
#include <oremod/ore/arith/rational_function.hpp>
#include <oremod/ore/arith/runner.hpp>
#include <oremod/ore/arith/shift.hpp>
#include <oremod/ore/arith/symbol.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/modular_function.hpp>
#include <oremod/ore/ore_operator.hpp>
#include <oremod/ore/ore_ring.hpp>
#include <oremod/ore/syntax/expression.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/multisum.hpp>
#include <oremod/telescoping/sums/prove.hpp>
#include <oremod/telescoping/sums/recurrence.hpp>
#include <oremod/telescoping/telescope.hpp>
#include <oremod/telescoping/verify.hpp>
#include <oremod/telescoping/zeilberger.hpp>

#pragma once

// The whole public interface.

#include <oremod/factor/factor.hpp>
#include <oremod/factor/factored_operator.hpp>
#include <oremod/factor/right_factor.hpp>
#include <oremod/factor/solutions.hpp>
#include <oremod/factor/symmetry.hpp>
#include <oremod/modules/certificate.hpp>
#include <oremod/modules/eigenspace.hpp>
#include <oremod/modules/ore_module.hpp>
#include <oremod/modules/submodule.hpp>
#include <oremod/modules/telescoping_module.hpp>
#include <oremod/modules/term.hpp>
#include <oremod/ore/error.hpp>
#include <oremod/ore/euclid.hpp>
#include <oremod/ore/expression.hpp>
#include <oremod/ore/factored.hpp>
#include <oremod/ore/matrix.hpp>
#include <oremod/ore/modular_function.hpp>
#include <oremod/ore/normal_form.hpp>
#include <oremod/ore/number.hpp>
#include <oremod/ore/ore_operator.hpp>
#include <oremod/ore/ore_ring.hpp>
#include <oremod/ore/polynomial.hpp>
#include <oremod/ore/rational_function.hpp>
#include <oremod/ore/runner.hpp>
#include <oremod/ore/shift.hpp>
#include <oremod/ore/symbol.hpp>
#include <oremod/telescoping/analyze.hpp>
#include <oremod/telescoping/antidifference.hpp>
#include <oremod/telescoping/multisum.hpp>
#include <oremod/telescoping/prove.hpp>
#include <oremod/telescoping/recurrence.hpp>
#include <oremod/telescoping/telescope.hpp>
#include <oremod/telescoping/verify.hpp>
#include <oremod/telescoping/zeilberger.hpp>

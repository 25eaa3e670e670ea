#pragma once

namespace vdmcheck {

// The t beyond which Student's distribution has this share, on both sides together. The degrees of freedom
// are at least 1, and need not be whole or finite.
double student_bound(double share_beyond, double freedom);

}  // namespace vdmcheck

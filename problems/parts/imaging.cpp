#include "problems/parts/imaging.hpp"

#include "problems/readers/image.hpp"

namespace splitbench {
namespace {

constexpr Index default_side = 12;

Index side_of(const Parameters& given) { return given.has("m") ? given.count("m") : default_side; }

}  // namespace

double still_life(double s, double t) {
  if ((s - 0.35) * (s - 0.35) + (t - 0.35) * (t - 0.35) < 0.05) return 0.9;
  if (s > 0.68 && s < 0.88 && t > 0.12 && t < 0.88) return 0.65;
  if (t < 0.9 && t > 0.62 + std::abs(s - 0.33)) return 0.05;
  return 0.2 + 0.2 * t;
}

Picture clean_image(const Parameters& given, Scene scene) {
  const Index m = side_of(given);
  if (given.has("image")) return readers::read_image(given.at("image").path());
  const auto centre = [m](Index i) { return (static_cast<double>(i) + 0.5) / static_cast<double>(m); };
  Picture picture{{m, m}, Vector(m * m)};
  for (Index k = 0; k < m * m; ++k) picture.values[k] = scene(centre(k / m), centre(k % m));
  return picture;
}

Vector observed(const LinearMap& K, const Picture& clean, double noise, Random& random) {
  Vector b(K.rows());
  K.apply_affine(clean.values, noise * normal_vector(random, K.rows()), b);
  return b;
}

Problem restoration_problem(const Parameters& given, const LinearMapPtr& K, const Vector& b, Picture clean,
                            Vector damaged) {
  const PictureSize size = clean.size;
  const Index n = size.values();
  Problem problem{.start = damaged,
                  .terms = {{least_squares(K, b)},
                            {box(n, 0, 1)},
                            {group_l2(2 * n, 2, given.real("lambda")), image_gradient(size)}}};
  problem.restoration =
      std::make_shared<Restoration>(Restoration{std::move(clean), {size, std::move(damaged)}});
  return problem;
}

ProblemEntry imaging_entry(ProblemEntry entry, double noise, double lambda) {
  std::vector<Parameter>& all = entry.parameters;
  all.insert(all.begin(), {{"image", Parameter::Type::file, Derived{"a generated one"},
                            "the clean image: PNG, JPEG, TIFF, BMP, PGM or PPM"},
                           parameter::integer("m", within(2, 4096), Derived{"12"},
                                              "pixels per side of the generated image")});
  all.insert(
      all.end(),
      {parameter::real("noise", at_least(0), noise, "the deviation of the normal noise on the data"),
       parameter::real("lambda", positive, lambda, "the weight of the total variation"), parameter::seed()});
  entry.bytes = [](const Parameters& p) {
    const PictureSize size =
        p.has("image") ? readers::image_size(p.at("image").path()) : PictureSize{side_of(p), side_of(p)};
    return estimated_bytes(1.5 * static_cast<double>(size.values()), 0);
  };
  entry.validate = [](const Parameters& p) {
    if (!p.has("image")) return;
    if (p.has("m"))
      p.at("m").refuse("m is the size of the generated image; an image from a file has its own");
    readers::read_image(p.at("image").path());
  };
  return entry;
}

}  // namespace splitbench

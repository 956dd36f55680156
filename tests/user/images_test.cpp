// Images in and out, and the measures of their quality.
#include <turbojpeg.h>

#include "measures/image_quality.hpp"
#include "problems/readers/image.hpp"
#include "tests/user/grids.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

Picture stripes(Index channels) {
  Picture picture{{14, 12, channels}, Vector(channels * 14 * 12)};
  for (Index k = 0; k < picture.values.n_elem; ++k)
    picture.values[k] = static_cast<double>((k / 14 * 5 + k % 14 * 3) % 256) / 255;
  return picture;
}

// Row by row, with a pixel's channels together.
std::string raster_of(const Picture& picture) {
  std::string bytes;
  for (Index k = 0; k < picture.values.n_elem; ++k) {
    const Index channels = picture.size.channels, pixel = k / channels;
    bytes += static_cast<char>(
        std::lround(255 * picture.values[(k % channels * 12 + pixel % 12) * 14 + pixel / 12]));
  }
  return bytes;
}

std::string jpeg_of(const Picture& picture) {
  const bool grey = picture.size.channels == 1;
  tjhandle writer = tjInitCompress();
  unsigned char* data = nullptr;
  unsigned long size = 0;
  tjCompress2(writer, reinterpret_cast<const unsigned char*>(raster_of(picture).data()), 12, 0, 14,
              grey ? TJPF_GRAY : TJPF_RGB, &data, &size, grey ? TJSAMP_GRAY : TJSAMP_444, 100, 0);
  std::string bytes(data, data + size);
  tjFree(data);
  tjDestroy(writer);
  return bytes;
}

}  // namespace

TEST_CASE("an image is the same in every format", "[images]") {
  const Scratch folder;
  const Picture picture = stripes(GENERATE(1, 3));
  const bool grey = picture.size.channels == 1;
  std::string plain, deep;
  for (const unsigned char byte : raster_of(picture)) {
    plain += std::to_string(byte) + "\r\n";
    deep += std::string(2, static_cast<char>(byte));
  }
  const auto misfit = [&](const std::string& bytes) {
    const Picture read = readers::read_image(folder.write("any name", bytes));
    REQUIRE(std::tuple(read.size.rows, read.size.columns, read.size.channels) ==
            std::tuple(14, 12, picture.size.channels));
    return norm_inf(read.values - picture.values);
  };
  CHECK(misfit(readers::png_bytes(picture)) == 0);
  CHECK(misfit((grey ? "P5" : "P6") + std::string("\n# a comment\n12 14\n255\n") + raster_of(picture)) == 0);
  CHECK(misfit((grey ? "P5" : "P6") + std::string(" 12 14 65535\n") + deep) <= 1e-15);
  CHECK(misfit((grey ? "P2" : "P3") + std::string("\r\n12 14\r\n255\r\n") + plain) == 0);
  CHECK(misfit(jpeg_of(picture)) <= 0.02);
  if (grey) CHECK(misfit(readers::png_bytes({{14, 12, 3}, arma::repmat(picture.values, 3, 1)})) == 0);
}

TEST_CASE("a damaged or huge image is refused with the cause", "[images]") {
  const OwnGrid grid;
  const auto refused = [&](const std::string& bytes, const std::string& message) {
    grid.write("photo", bytes);
    grid.check_refused("name = 'deblurring'\nimage = 'photo'", "photo: " + message);
  };
  std::string png = readers::png_bytes(stripes(3));
  const std::string jpeg = jpeg_of(stripes(3));
  refused("", "this is no PNG, JPEG, TIFF, BMP, PGM or PPM image");
  refused("GIF89a", "the image is of a kind that is not read: it is a GIF");
  refused(png.substr(0, png.size() - 20),
          "the image is damaged, or of an unusual kind: the file ends too soon");
  png[png.size() - 30] ^= 1;
  refused(png, "the image is damaged");
  refused(jpeg.substr(0, jpeg.size() - 20), "the image is damaged");
  refused(jpeg.substr(0, 30), "the image is damaged");
  refused("P5 12 14 255\nshort and sweet, but short", "the image is damaged");
  refused("P2 2 1 9\n1 10\n", "the image is damaged");
  refused("P5 0 0 255\n", "the image is damaged");
  refused("P5 40000 40000 255\n", "the image has 40000 × 40000 pixels, and the limit is");
  grid.write("photo", jpeg);
  grid.check_refused("name = 'inpainting'\nimage = 'photo'\nm = 8", "an image from a file has its own");
}

TEST_CASE("PSNR and SSIM have their values in closed form", "[images]") {
  const Picture flat{{12, 13, 2}, Vector(312, arma::fill::value(0.5))};
  CHECK(psnr(flat, flat.values + 0.1) == Approx(20));
  CHECK(ssim(flat, flat.values + 0.1) == Approx((2 * 0.5 * 0.6 + 1e-4) / (0.25 + 0.36 + 1e-4)));
  // On a ramp the window's mean is the middle pixel, and its variance the slope's square times the weights'.
  const Picture ramp{{11, 11}, arma::repmat(0.05 * arma::regspace(0, 10), 11, 1)};
  const Vector t = arma::regspace(-5, 5), weights = arma::normalise(arma::exp(-arma::square(t) / 4.5), 1);
  const double variance = 0.0025 * arma::dot(weights, arma::square(t));
  CHECK(ssim(ramp, 0.5 - ramp.values) == Approx((9e-4 - 2 * variance) / (9e-4 + 2 * variance)));
}

TEST_CASE("a colour photo is restored, measured, saved and shown", "[images]") {
  const OwnGrid grid;
  grid.write("photo.png", readers::png_bytes(stripes(3)));
  const std::string problem = "name = 'inpainting'\nimage = 'photo.png'",
                    methods = "name = 'pd3o'\ntau = [1, 1e-9]";
  const std::string figure = "max_iterations = 500\n[[figure]]\nname = 'shown'\nkind = 'images'\n";
  CHECK_THAT(grid.attempt(problem, methods, figure).err, Mentions("add solution = true to [record]"));
  const auto rows = grid.runs(problem, methods,
                              figure +
                                  "[[table]]\nname = 'best'\nvalues = ['final.psnr']\n[record]\nmeasures = "
                                  "['psnr', 'ssim']\nsolution = true");
  CHECK(rows.at(0).at("unknowns") == "504");
  CHECK(rows.at(0).number("final.psnr") > rows.at(1).number("final.psnr") + 10);
  CHECK(rows.at(0).number("final.ssim") > rows.at(1).number("final.ssim"));
  CHECK_THAT(grid.shell("grep -F '**' results/grid/best.md").out, Mentions("tau = 1 "));
  CHECK_THAT(grid.read("plots/grid/shown.svg"),
             Mentions("damaged") && Mentions(fmt::format("{:.2f} dB", rows.at(0).number("final.psnr"))));
  CHECK(grid.has("plots/grid/shown.4.png"));

  const Outcome saved =
      grid.splitbench("solve inpainting pd3o image=photo.png tau=1 --max-iterations 500 --save x.png");
  CHECK_THAT(saved.out, Mentions("photo.png: read as 14 × 12 pixels, colour"));
  CHECK(psnr(stripes(3), readers::read_image(grid.path() / "x.png").values) ==
        Approx(rows.at(0).number("final.psnr")).margin(0.1));
  CHECK_THAT(grid.splitbench("solve obstacle tseng --save x.png").err,
             Mentions("this problem's x is no image"));
}

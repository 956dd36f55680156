// Maps made of other maps. They call their parts, so that counted parts stay counted.
#include <algorithm>

#include "operators/linear/linear_map.hpp"

namespace splitbench {
namespace {

class BlockMatrix : public LinearMap {
 public:
  BlockMatrix(Index rows, Index columns, std::vector<Block> blocks)
      : LinearMap(rows, columns), blocks_(std::move(blocks)), scratch_(std::max(rows, columns)) {}

  void apply(const Vector& x, Vector& out) const override {
    out.zeros();
    for (const Block& block : blocks_) add_product(block, block.transposed, x, block.column, out, block.row);
  }

  void apply_adjoint(const Vector& y, Vector& out) const override {
    out.zeros();
    for (const Block& block : blocks_) add_product(block, !block.transposed, y, block.row, out, block.column);
  }

  arma::sp_mat entries() const override {
    arma::sp_mat sum(rows(), columns());
    for (const Block& block : blocks_) {
      const arma::sp_mat part = block.transposed ? block.map->entries().t() : block.map->entries();
      arma::umat positions(2, part.n_nonzero);
      Vector values(part.n_nonzero);
      Index next = 0;
      for (auto entry = part.begin(); entry != part.end(); ++entry, ++next) {
        positions(0, next) = block.row + entry.row();
        positions(1, next) = block.column + entry.col();
        values[next] = block.factor * *entry;
      }
      sum += arma::sp_mat(positions, values, rows(), columns());
    }
    return sum;
  }

 private:
  void add_product(const Block& block, bool adjoint, const Vector& in, Index in_first, Vector& out,
                   Index out_first) const {
    const LinearMap& map = *block.map;
    const Vector input = segment(in, in_first, adjoint ? map.rows() : map.columns());
    Vector target = segment(out, out_first, adjoint ? map.columns() : map.rows());
    Vector product = segment(scratch_, 0, target.n_elem);
    adjoint ? map.apply_adjoint(input, product) : map.apply(input, product);
    target += block.factor * product;
  }

  // Through the entries, so that the estimate's products are not counted as a method's work.
  double compute_norm() const override {
    if (blocks_.size() == 1) return std::abs(blocks_[0].factor) * blocks_[0].map->norm();
    return matrix(entries())->norm();
  }

  std::vector<Block> blocks_;
  mutable Vector scratch_;
};

}  // namespace

LinearMapPtr block_matrix(Index rows, Index columns, std::vector<Block> blocks) {
  return std::make_shared<BlockMatrix>(rows, columns, std::move(blocks));
}

LinearMapPtr stack(const LinearMapPtr& top, const LinearMapPtr& bottom) {
  return block_matrix(top->rows() + bottom->rows(), top->columns(), {{0, 0, top}, {top->rows(), 0, bottom}});
}

}  // namespace splitbench

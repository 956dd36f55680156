// The five papers.
#pragma once

#include <string>

namespace splitbench::cite {

inline std::string thesis(const std::string& place) {
  return "Y. Dong, Splitting Methods for Monotone Inclusions, PhD dissertation, Nanjing University, 2003, " +
         place;
}
inline std::string huang_dong(const std::string& place) {
  return "Y. Huang, Y. Dong, Appl. Math. Comput. 237 (2014) 60–68, " + place;
}
inline std::string dong_2021(const std::string& place) {
  return "Y. Dong, J. Global Optim. 79 (2021) 257–277, preprint, " + place;
}
inline std::string dong_2024(const std::string& place) {
  return "Y. Dong, Math. Comput. Simulation (2024), doi:10.1016/j.matcom.2024.03.024, " + place;
}
inline std::string altwaijry(const std::string& place) {
  return "N. Altwaijry, S. Chebbi, H.-K. Xu, Ergodic convergence of the double backward method for monotone "
         "operators, " +
         place;
}

}  // namespace splitbench::cite

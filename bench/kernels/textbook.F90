! The loops of textbook.c in Fortran. It is compiled once for each, with its NAME, its STEP and JS or Z defined.

module NAME
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
contains
  elemental real(dp) function face(a, b, c, d, e, w0, w1, w2)
    real(dp), intent(in) :: a, b, c, d, e, w0, w1, w2
    face = (w0 * (2 * a - 7 * b + 11 * c) + w1 * (-b + 5 * c + 2 * d) + w2 * (2 * c + 5 * d - e)) / (6 * (w0 + w1 + w2))
  end function

  pure subroutine strided(n, first, step, gap, u, values)
    integer, intent(in) :: n, first, step, gap
    real(dp), intent(in) :: u(*)
    real(dp), intent(inout) :: values(gap, 2)
    real(dp) :: a, b, c, d, e, b0, b1, b2, g0, g1, g2
    integer :: i, k
    !GCC$ ivdep
    do i = 1, n
      k = first + i - 1
      a = u(k - 2 * STEP); b = u(k - STEP); c = u(k); d = u(k + STEP); e = u(k + 2 * STEP)
      b0 = 13.0_dp / 12 * (a - 2 * b + c)**2 + 0.25_dp * (a - 4 * b + 3 * c)**2
      b1 = 13.0_dp / 12 * (b - 2 * c + d)**2 + 0.25_dp * (b - d)**2
      b2 = 13.0_dp / 12 * (c - 2 * d + e)**2 + 0.25_dp * (3 * c - 4 * d + e)**2
#if defined JS
      g0 = 1 / (b0 + 1e-6_dp)**2; g1 = 1 / (b1 + 1e-6_dp)**2; g2 = 1 / (b2 + 1e-6_dp)**2
#elif defined Z
      g0 = 1 + (abs(b0 - b2) / (b0 + 1e-40_dp))**2
      g1 = 1 + (abs(b0 - b2) / (b1 + 1e-40_dp))**2
      g2 = 1 + (abs(b0 - b2) / (b2 + 1e-40_dp))**2
#else
      b0 = (b0 + 1e-6_dp)**2; b1 = (b1 + 1e-6_dp)**2; b2 = (b2 + 1e-6_dp)**2
      g0 = b1 * b2; g1 = b0 * b2; g2 = b0 * b1
#endif
      values(i, 1) = face(e, d, c, b, a, 0.1_dp * g2, 0.6_dp * g1, 0.3_dp * g0)
      values(i, 2) = face(a, b, c, d, e, 0.1_dp * g0, 0.6_dp * g1, 0.3_dp * g2)
    end do
  end subroutine
end module

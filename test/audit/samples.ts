// Small files as people write them: the language, what it shows, the text, and each verdict as "line status: meaning".

const tex = String.raw;
const FACE = "ok: the value at 1/2, from the averages of cells -2 to 0";
const BETA = "ok: the smoothness indicator in cell 0, from the averages of cells -1 to 1";
const inC = (body) => `void f(double *q, int i) { ${body} }`;

export const SAMPLES = [
  [
    "c",
    "pow, casts and a stride",
    inC("b = (double)13/12*std::pow(q[i-s] - 2*q[i] + q[i+s], 2) + 0.25f*pow(q[i-s] - q[i+s], 2.);"),
    [`1 ${BETA}`],
  ],
  [
    "c",
    "pointers, members and fma",
    inC("p = fma(2., *(q+i-2), -7. * *(q+i-1) + 11. * *(q+i))/6;\n r = (2*c[i-2].rho - 7*c[i-1].rho + 11*c[i].rho)/6;"),
    [`1 ${FACE}`, `2 ${FACE}`],
  ],
  [
    "c",
    "a sum in steps",
    inC("double p = 2*q[i-2];\n p -= 7*q[i-1];\n p += 11*q[i];\n p /= 6;"),
    ["3 ok: 6 times the value at 1/2"],
  ],
  [
    "c",
    "a flat array, and indices with names",
    inC(
      "p = (2*q[3*(i-2)+1] - 7*q[3*(i-1)+1] + 11*q[3*i+1])/6;\n int im2 = (i-2+n)%n, im1 = (i-1+n)%n;\n p = (2*q[im2] - 7*q[im1] + 11*q[i])/6;",
    ),
    [`1 ${FACE}`, `3 ${FACE}`],
  ],
  [
    "c",
    "a constant below its use, and a function of one expression",
    "struct W { static double sq2(double x) { return x*x; }\n double f(double sm1, double s, double sp1) { return c*sq2(sm1 - 2*s + sp1) + sq2(sm1 - sp1)/4; }\n static constexpr double c = 13./12; };",
    [`2 ${BETA}`],
  ],
  [
    "c",
    "a kernel in a closure",
    inC(
      'par_for("x", 0, n, KOKKOS_LAMBDA(int i) {\n p(i) = (2*q(i-2) - 7*q(i-1) + 11*q(i))/6; });\n ParallelFor(box, [=] AMREX_GPU_DEVICE (int i) noexcept {\n p(i) = (2*q(i-2) + 7*q(i-1) + 11*q(i))/6; });',
    ),
    [`2 ${FACE}`, "4 mismatch"],
  ],
  [
    "c",
    "a macro without brackets, which is not a square",
    `#define SQ(x) x*x\n${inC("b = 13./12*SQ(q[i-1] - 2*q[i] + q[i+1]) + .25*SQ(q[i-1] - q[i+1]);")}`,
    ["2 unread"],
  ],
  [
    "c",
    "a macro that the arms of an #if define differently, and one that they agree on",
    `#if A\n#define K 5.\n#define L 11.f\n#else\n#define K 7.\n#define L (11.0)\n#endif\n${inC("p = (2*q[i-2] - K*q[i-1] + 11*q[i])/6;\n r = (2*q[i-2] - 7*q[i-1] + L*q[i])/6;")}`,
    ["8 unread", `9 ${FACE}`],
  ],
  [
    "c",
    "a macro that is removed and defined anew",
    `#define K 5.\n#undef K\n#define K 7.\n${inC("p = (2*q[i-2] - K*q[i-1] + 11*q[i])/6;")}`,
    [`4 ${FACE}`],
  ],
  [
    "c",
    "an index that moves on after a datum is read",
    inC("double t = q[i-1]; i++;\n p = (2*t - 7*q[i-1] + 11*q[i])/6;\n r = (-t + 5*q[i] + 2*q[i+1])/6;"),
    ["2 ok: the value at 3/2, from the averages of cells -1 to 1", "3 mismatch"],
  ],
  [
    "c",
    "a macro that holds a block",
    "#define FACE(p, q) { \\\n p = (2*q[i-2] - 7*q[i-1] + 11*q[i])/6; }",
    [`2 ${FACE}`],
  ],
  [
    "c",
    "integer division that leaves a plain difference",
    inC("p = 1/3*q[i-2] - 7/6*q[i-1] + 11/6*q[i];"),
    ["1 mismatch"],
  ],
  [
    "c",
    "a real variable that holds a whole number",
    inC("double k = 13; b = k/12*SQR(q[i-1] - 2*q[i] + q[i+1]) + SQR(q[i-1] - q[i+1])/4;"),
    [`1 ${BETA}`],
  ],
  [
    "c",
    "a factor that depends on a branch",
    inC("double c = 7; if (left) c = -7;\n p = (2*q[i-2] + c*q[i-1] + 11*q[i])/6;"),
    ["2 unread"],
  ],
  [
    "c",
    "a factor that a loop or a call changes",
    inC(
      "double c = 7, d = 7; set(&d); for (int k = 0; k < n; k++) {\n p = (2*q[i-2] + c*q[i-1] + 11*q[i])/6; c = -7; }\n p = (2*q[i-2] + d*q[i-1] + 11*q[i])/6;",
    ),
    ["2 unread", "3 unread"],
  ],
  [
    "c",
    "comments and strings",
    inC('// p = (2*q[i-2] + 7*q[i-1] + 11*q[i])/6;\n puts("p = (2*q[i-2] + 7*q[i-1] + 11*q[i])/6;");'),
    [],
  ],
  [
    "c",
    "decimals, rounded, cut off and as a double prints them",
    inC(
      "p = 0.3333*q[i-2] - 1.1667*q[i-1] + 1.8333*q[i];\n p = 0.33*q[i-2] - 1.16*q[i-1] + 1.83*q[i];\n p = 0.33333333333333331*q[i-2] - 1.1666666666666667*q[i-1] + 1.8333333333333333*q[i];",
    ),
    [`1 ${FACE}`, `2 ${FACE}`, `3 ${FACE}`],
  ],
  [
    "c",
    "a wrong last digit",
    inC(
      "p = 0.3333*q[i-2] - 1.1668*q[i-1] + 1.8333*q[i];\n b = 1.0843*SQR(u[i-2] - 2*u[i-1] + u[i]) + 0.25*SQR(u[i-2] - 4*u[i-1] + 3*u[i]);\n p = 0.375*f[i-2] - 1.25*f[i-1] + 1.876*f[i];",
    ),
    ["1 mismatch", "2 mismatch", "3 mismatch"],
  ],
  [
    "c",
    "a wrong index",
    inC(
      "p = (2*q[i-2] - 7*q[i-1] + 11*q[i])/6;\n p = (-q[i-1] + 5*q[i] + 2*q[i+1])/6;\n p = (2*q[i] + 5*q[i+1] - q[i+1])/6;\n d = (q[i+2] - q[i])/2;",
    ),
    [`1 ${FACE}`, "2 ok", "3 mismatch", "4 ok"],
  ],
  [
    "c",
    "a wrong divisor among candidates",
    inC(
      "p = (2*q[i-2] - 7*q[i-1] + 11*q[i])/6;\n p = (-q[i-1] + 5*q[i] + 2*q[i+1])/5;\n p = (2*q[i] + 5*q[i+1] - q[i+2])/6;",
    ),
    [`1 ${FACE}`, "2 mismatch", "3 ok"],
  ],
  [
    "c",
    "a slip in a temporary, once",
    inC("d = q[i-1] + q[i+1];\n b = 13./12*SQR(q[i-1] - 2*q[i] + q[i+1]) + d*d/4;\n a = 0.6/SQR(b + eps);"),
    ["2 mismatch"],
  ],
  ["c", "a mirrored formula alone", inC("p = (11*q[i-2] - 7*q[i-1] + 2*q[i])/6;"), ["1 mismatch"]],
  [
    "c",
    "a wrong divisor alone, and a linear weight that is none",
    "void f() { p = (2*q[i-2] - 7*q[i-1] + 11*q[i])/7; }\nvoid g() { p = 2./3*(2*q[i-2] - 7*q[i-1] + 11*q[i])/6; }",
    ["1 mismatch", "2 ok: 2/3 times the value"],
  ],
  [
    "c",
    "the last digit of a long whole number",
    inC("p = 2000000000000002.*q[i-2] - 7000000000000007.*q[i-1] + 11000000000000012.*q[i];"),
    ["1 unread"],
  ],
  [
    "c",
    "a plain sum, with and without a candidate beside it",
    "void f() { a = 3*s[1] - s[0];\n b = s[1] + s[2]; }\nvoid g() { n = size[0] + size[1]; }",
    ["1 ok: 2 times the value at 3/2", "2 ok: 2 times the value at 3/2"],
  ],
  [
    "c",
    "a formula in a macro's argument, once",
    `#define LEAST(a, b) ((a) < (b) ? (a) : (b))\n${inC("m = LEAST(0, q[i-1] - 2*q[i] + q[i+1]);")}`,
    ["2 ok: the derivative of order 2"],
  ],
  [
    "fortran",
    "candidates under an array of weights",
    "p = w(0)*(3*q(i) - q(i-1)) + &\n w(1)*(q(i) + q(i+1))",
    ["1 unread", "1 ok: 2 times the value at 1/2", "2 ok: 2 times the value at 1/2"],
  ],
  [
    "fortran",
    "a β of the cell before its data, and an index whose name ends in p",
    "b = 13./12*(q(i+1) - 2*q(i+2) + q(i+3))**2 + (5*q(i+1) - 8*q(i+2) + 3*q(i+3))**2/4\np = (2*q(i_up-2) - 7*q(i_up-1) + 11*q(i_up))/6",
    ["1 ok: the smoothness indicator in cell 0", `2 ${FACE}`],
  ],
  [
    "fortran77",
    "free form in a file named .F",
    "subroutine s\nc = 7\n     p = (2*q(i-2) - c*q(i-1) + 11*q(i))/6\nend",
    [`3 ${FACE}`],
  ],
  [
    "fortran",
    "a sign that steps through a small array",
    "m = (-1)**n\nb = 13*(d(0,i) - d(m,i))**2 + 3*(3*d(0,i) - d(m,i))**2",
    ["2 ok: 12 times the smoothness indicator"],
  ],
  [
    "python",
    "rows of factors, and rows that are none",
    "a = np.array([[2, -7, 11],\n [-1, 5, 2],\n [3, 8, -1]])/6\ndef f():\n  primes = [2, 7, 11]\n  steps = [23, -16, 5]",
    ["1 ok: the factors of the value at 5/2", "2 ok: the factors of the value at 3/2", "3 unread"],
  ],
  [
    "python",
    "β as triangular matrices",
    "s = np.array([[[10, 0, 0], [-31, 25, 0], [11, -19, 4]],\n [[4, -13, 5], [0, 13, 13], [0, 0, 4]]])/3",
    ["1 ok: the factors of the smoothness indicator in cell 0", "2 mismatch"],
  ],
  [
    "python",
    "a list that is repeated, not scaled",
    "c = [1, -7] * 2\np = (c[0]*q[i-2] - 7*q[i-1] + 11*q[i])/6",
    ["2 unread"],
  ],
  [
    "julia",
    "the triangle of a β, and a row that a formula uses",
    "b(::Val{1}) = FT.((4, -13, 5, 13, -13, 4))\nb(::Val{0}) = FT.((10, -31, 11, 26, -19, 4))\nconst a = (2, -7, 11) ./ 6\np(ψ) = a[1]*ψ[1] + a[2]*ψ[2] + a[3]*ψ[3]",
    ["1 ok: the factors of 3 times the smoothness indicator", "2 mismatch", "4 ok: the value at 7/2"],
  ],
  [
    "latex",
    "angle brackets, and a macro that is not defined",
    tex`$p = (2\langle a\rangle_{i-2} - 7\langle a\rangle_{i-1} + 11\langle a\rangle_i)/6$, $d = F_{i+\half} - F_{i-\half}$`,
    [`1 ${FACE}`, "1 unread"],
  ],
  [
    "fortran",
    "parameters, an array of them, and implicit integers",
    "module m\n real(dp), parameter :: c(0:2) = (/ 2._dp, -7._dp, 11._dp /), six = 6\ncontains\n pure real function f(q)\n  f = (c(0)*q(i-2) + c(1)*q(i-1) + &\n ! remark\n c(2)*q(i)) / six\n n = 13; g = n/12*(q(i-1) - 2*q(i) + q(i+1))**2 + (q(i-1) - q(i+1))**2/4\n end function\nend module",
    [`5 ${FACE}`, "8 mismatch"],
  ],
  [
    "fortran",
    "sections, and a branch",
    "subroutine s\n p(3:n) = (2*q(1:n-2) - 7*q(2:n-1) + 11*q(3:n))/6\n c = 7\n if (a .and. b) then\n c = -7\n end if\n p = (2*q(i-2) + c*q(i-1) + 11*q(i))/6\nend",
    ["2 ok: the value at 7/2", "7 unread"],
  ],
  [
    "fortran77",
    "β over differences, in either direction",
    "C     remark\n      DO 10 M=1,2\n      IM=(-1)**M\n      T=13.*(IM*(D(I-2*IM)-D(I-IM)))**2\n     &  +3.*(D(I-2*IM)-3.*D(I-IM))**2\n   10 CONTINUE",
    ["4 ok: 12 times the smoothness indicator in cell -1, from the differences"],
  ],
  [
    "python",
    "members, np.square and names with m and p",
    "class W:\n  def __init__(self):\n    self.c = ((1/3, -7/6, 11/6),)\n  def f(self, u_imm, u_im, u_i, u_ip):\n    b: float = 13/12*np.square(u_im - 2*u_i + u_ip) + (u_im - u_ip)**2/4\n    return self.c[0][0]*u_imm + self.c[0][1]*u_im + self.c[0][2]*u_i",
    [`5 ${BETA}`, `6 ${FACE}`],
  ],
  [
    "python",
    "parameters in order, under weights",
    "def f(a, b, c, d):\n  return w0*(2*a - 7*b + 11*c)/6 + w1*(-b + 5*c + 3*d)/6",
    ["2 ok: the value at 5/2", "2 mismatch"],
  ],
  ["python", "floor division", "b = 13//12*(u[:-2] - 2*u[1:-1] + u[2:])**2 + (u[:-2] - u[2:])**2/4", ["1 mismatch"]],
  [
    "python",
    "derivatives, Hermite data and a Gauss point",
    "d = (u[i-2] - 8*u[i-1] + 8*u[i+1] - u[i+2])/(12*dx)\nh = (u[i] + u[i+1])/2 + dx*(g[i] - g[i+1])/8\nq = u[i] + np.sqrt(3)/12*(u[i+1] - u[i-1])",
    [
      "1 ok: the derivative of order 1 at 0, from the point values",
      "2 ok: the value at 1/2, from the point values and derivatives",
      "3 ok: the value at 0.288675",
    ],
  ],
  ["python", "names that tell nothing", "p = (2*far - 7*near + 11*here)/6", ["1 unread"]],
  [
    "julia",
    "rationals, implied products and macros",
    "const c = 13//12\n@inline β(i, ψ::A{T}) where T = @inbounds c*(ψ[i-1] - 2ψ[i] + ψ[i+1])^2 + T(1/4)*(ψ[i-1] - ψ[i+1])^Int32(2)\np(u₁, u₂, u₃) = @. 1//3*u₁ - 7u₂/6 + 11/6 .* u₃",
    [`2 ${BETA}`, "3 ok: the value at 7/2"],
  ],
  [
    "latex",
    "macros, time levels and a remainder",
    tex`\newcommand{\ub}[1]{\bar u^n_{#1}} \def\half{\frac12} \newcommand\be{\begin{equation}} \def\ee{\end{equation}}
    \be u_{j+\half}^- = \frac13\ub{j-2} - \frac76\ub{j-1} + \frac{11}6\ub j + \mathcal{O}(\Delta x^3). \ee % $p = u_i + 3u_{i+1}$`,
    [`2 ${FACE}`],
  ],
  [
    "latex",
    "a factor on the left",
    tex`$6 u_{i+1/2} = 2u_{i-2} - 7u_{i-1} + 11u_i$, \[ 6 u_{i+1/2} = \frac13 u_{i-2} - \frac76 u_{i-1} + \frac{11}6 u_i \]`,
    [`1 ${FACE}`, "1 mismatch"],
  ],
  [
    "latex",
    "a name that says which face",
    tex`$u_{i+\frac12} = \frac16(2u_{i-1} + 5u_i - u_{i+1})$ and $u_{i+1/2} = \frac12(u_i - u_{i+1})$`,
    ["1 mismatch", "1 mismatch"],
  ],
  [
    "latex",
    "temporaries, cases and words",
    tex`\[ D = u_{i-1} - 2u_i + u_{i+1}, \quad IS_1 = \tfrac{13}{12} D^2 + \tfrac14 (u_{i-1} - u_{i+1})^2 \]
    \[ F = \begin{cases} \frac13 f(u_{i-2}) - \frac76 f(u_{i-1}) + \frac{11}{6} f(u_i) & \text{if } a > 0 \end{cases} \]`,
    ["1 ok: the derivative of order 2", `1 ${BETA}`, `2 ${FACE}`],
  ],
  [
    "latex",
    "a compact scheme",
    tex`$\frac23 f_{i-1/2} + \frac13 f_{i+1/2} = \frac16 f_{i-1} + \frac56 f_i$`,
    ["1 unread"],
  ],
  [
    "latex",
    "formulas on the left side",
    [
      tex`$\frac13 u_{i-2} - \frac76 u_{i-1} + \frac{11}6 u_i = u(x_{i+1/2}) + O(h^3)$`,
      tex`$\frac{v_{i-2} - 8v_{i-1} + 8v_{i+1} + v_{i+2}}{12h} = v'(x_i) + O(h^4)$`,
      tex`$w_t + \frac{w_{i-2} - 8w_{i-1} + 8w_{i+1} + w_{i+2}}{12h} = 0$`,
    ].join("\n"),
    [`1 ${FACE}`, "2 mismatch", "3 unread"],
  ],
  [
    "latex",
    "a left side that names another point",
    tex`$u_{i+1/2} = \frac{11}6 u_i - \frac76 u_{i+1} + \frac13 u_{i+2}$`,
    ["1 unread"],
  ],
  [
    "latex",
    "a sign that is repeated after a line break",
    tex`\begin{align} q &= \frac13 u_{i-2} - \\ & - \frac76 u_{i-1} + \frac{11}6 u_i \end{align}`,
    [`1 ${FACE}`],
  ],
  [
    "c",
    "a β whose two fractions are divisions of integers, with and without another slip",
    inC(
      "b = 13/12*SQR(q[i-1] - 2*q[i] + q[i+1]) + 1/4*SQR(q[i-1] - q[i+1]);\n c = 13/12*SQR(q[i-1] - 2*q[i] + q[i+1]) + 1/4*SQR(q[i-1] + q[i+1]);",
    ),
    ["1 mismatch", "2 unread"],
  ],
  ["c", "a value in round brackets", inC("double p((2*q[i-2] + 7*q[i-1] + 11*q[i])/6);"), ["1 mismatch"]],
  [
    "c",
    "a variable that is changed through a reference",
    inC("double b = q[i-1]; double &r = b; r = q[i+1]; p = (2*q[i-2] - 7*b + 11*q[i])/6;"),
    ["1 unread"],
  ],
  ...[
    ["", "5 mismatch"],
    ["implicit real*8 (a-h, k-z)", `5 ${BETA}`],
    ["implicit integer (i-k), real(8) (l-z)", "5 mismatch"],
    ["use constants", `5 ${BETA}`],
  ].map(([types, verdict]) => [
    "fortran",
    `the type of k after "${types}"`,
    `subroutine f(q, i)\n${types}\ndimension q(*)\nk = 13d0/12\nb = k*(q(i-1) - 2*q(i) + q(i+1))**2 + (q(i-1) - q(i+1))**2/4\nend`,
    [verdict],
  ]),
  [
    "fortran",
    "a β in an implicit integer",
    "is1 = 13d0/12*(q(i-1) - 2*q(i) + q(i+1))**2 + (q(i-1) - q(i+1))**2/4",
    ["1 unread"],
  ],
  [
    "python",
    "formulas in a dictionary and in a generator",
    "def f(q, i):\n  yield (2*q[i-2] + 7*q[i-1] + 11*q[i])/6\ndef g(q, i):\n  return {'p': (2*q[i-2] - 7*q[i-1] + 11*q[i])/6}",
    ["2 mismatch", `4 ${FACE}`],
  ],
  [
    "python",
    "slices on one axis, and on two",
    "p = (2*q[..., :-2] - 7*q[..., 1:-1] + 11*q[..., 2:])/6\nr = (2*q[..., :-2] - 7*q[..., 1:-1] + 11*q[2:, ...])/6",
    ["1 ok: the value at 5/2", "2 unread"],
  ],
  [
    "fortran",
    "a list of two quantities, whose names tell its cells, but not against its order",
    [3, 1]
      .map(
        (entry) =>
          `subroutine f${entry}(d)\nu_0 = d(1); u_p1 = d(2); g_0 = d(${entry}); g_p1 = d(4)\nh = (u_0 + u_p1)/2 + (g_0 - g_p1)/8\nend`,
      )
      .join("\n"),
    ["3 ok: the value at 1/2, from the point values and derivatives of cells 0 to 1", "7 unread"],
  ],
  [
    "c",
    "a stride with a constant in it, and a centre that moves on",
    inC(
      "int stride = nx + 2, centre = (j + 1)*stride + i + 1;\n d = (q[centre+stride+1] - q[centre+stride-1] - q[centre-stride+1] + q[centre-stride-1])/4;\n double t = q[centre-1]; centre++; p = (2*t - 7*q[centre-1] + 11*q[centre])/6;",
    ),
    ["2 ok: the derivative in x y at (0, 0), from the averages of cells (-1, -1) to (1, 1)", "3 ok: the value at 3/2"],
  ],
  [
    "python",
    "the digits of a float, and a wrong last digit that is none",
    ["4.3333335", "4.3333336"]
      .map((c) => `b = (q[i+1] - q[i-1])**2/4 + ${c}*((q[i-1] - 2*q[i] + q[i+1])/2)**2`)
      .join("\n"),
    ["1 unread", "2 mismatch"],
  ],
  [
    "markdown",
    "fences and code",
    "```math\np = (2u_{i-2} - 7u_{i-1} + 11u_i)/6\n```\n```c\n$p = (2u_{i-2} + 7u_{i-1} + 11u_i)/6$\n```\nand $`p = (2u_{i-2} - 7u_{i-1} + 11u_i)/6`$",
    [`2 ${FACE}`, `7 ${FACE}`],
  ],
];

"""Each operation as viper source, in 16.16 fixed point: the integer 65,536 stands for 1.

A formula's last line is its value. Lines before that may use a, b, n, q, x and y. `i` counts the
pixels, columns or rows, and the time is `s` seconds and `f` 65,536ths.

MicroPython 1.26 and 1.27 spoil a register that is used alone as an index, so a and b never are.
"""

# MicroPython is twice as quick with % as with an f-string.
# ruff: noqa: UP031

import math

from ledchain.patterns._floats import LARGEST, LARGEST_QUOTIENT, MIXERS
from ledchain.patterns._trace import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.patterns._trace import Number

# From which argument on an operation takes plain integers.
_PLAIN = {
    "knob": 0,
    "place": 0,
    "lookup": 0,
    "palette": 0,
    "pixel": 0,
    "entry": 0,
    "stir": 0,
    "hash": 1,
    "knot": 1,
}
# Two values as the larger `a` and the smaller `b` of their sizes, cut by `n` bits to fit 15.
_SIDES = """x={0};y={1};a=x^x>>31;b=y^y>>31;n=0;q=0
if a<b:q=b;b=a;a=q
while a>32767:a>>=1;b>>=1;n+=1
"""
_FORMULAS = {
    "clock": "0",
    "laps": "0",
    "limit": "{0}",
    "knob": "m[2+{0}]",
    "index": "i<<16",
    "column": "i<<16",
    "row": "i<<16",
    "place": "places[i*3+{0}]",
    "heard": "heard[{0}>>16&31]",
    "lookup": "table[{0}&255]",
    "palette": "({0}>>8*{1}&255)*257",
    "pixel": "canvas[i]={0}|{1}<<8|{2}<<16|int({3})<<24\n0",
    "entry": "canvas[i]=table[{0}&255]\n0",
    "add": "{0}+{1}",
    "sub": "{0}-{1}",
    "div": f"""a={{0}};b={{1}};q=1
if a<0:q=-1;a=0-a
if b<0:q=0-q;b=0-b
x={LARGEST_QUOTIENT << 16}
if b>0 and a>>13<b:
 n=16
 while b>32767:b>>=1;n-=1
 a=(a//b<<n)+(a%b<<n)//b
elif a:a=x
if a>x:a=x
a*q""",
    "mod": "b={1};a=0\nif b:a={0}%b\na",
    "less": "int({0}<{1})<<16",
    "equal": "int({0}=={1})<<16",
    "where": "a={2}\nif {0}:a={1}\na",
    "min": "a={0};b={1}\nif a>b:a=b\na",
    "max": "a={0};b={1}\nif a<b:a=b\na",
    "abs": "a={0}\nif a<0:a=0-a\na",
    "floor": "{0}>>16<<16",
    "fraction": "{0}&65535",
    # A triangle wave, bent by a polynomial.
    "wave": """a=({0}-16384&65535)-32768
if a<0:a=0-a
a-=16384;b=a*a>>14
((((b*2381>>14)-21077)*b>>14)+51464)*a+536870912>>14""",
    # This and the next: a guess, and two steps of Newton's method.
    "sqrt": """a={0};b=0;n=0
if a>0:
 while a>>28==0:a<<=2;n+=1
 b=(a>>16)+14000;b=a//b+b>>1;b=a//b+b>>1
b<<8>>n""",
    "hypot": _SIDES + "if a:q=a*a+b*b;a+=b*3>>3;a=q//a+a>>1;a=q//a+a>>1\na<<n",
    # A polynomial for the first eighth of a turn, which is then mirrored.
    "angle": _SIDES
    + """if a:a=(b<<15)//a
b=a*a>>15;a=(((((b*-407>>15)+1526)*b>>15)-3350)*b>>15)*a+a*10422>>15
if q:a=16384-a
if x<0:a=32768-a
if y<0:a=0-a
a&65535""",
    "ease": "a={0}>>1\n(a*a>>15)*(98304-a-a)>>14",
    "blend": "(({1}-{0})*({2}>>2)>>14)+{0}",
    "level": "a={0}*255+32768>>16\nif a>>8:a=0-a>>31&255\na",
    "hash": "a={0};a=((a&65535)+8>>4)*9973+(a>>16)+{1}\n"
    + "".join([f"a=a*{mixer}&65535;a^=a>>8\n" for mixer in MIXERS])
    + "a|1",
    "knot": "knots[({0}>>16)+{1}&255]+{2}",
    "stir": "{0}*{1}",
    "unit": "{0}&65535",
}


def formula(step: Value) -> str:
    """Source for `step`, with {0}, {1} and so on for its arguments."""
    op, args = step.op, step.args
    if op == "mul":
        return _product(*args)
    if op in ("drift", "elapsed"):
        rate = args[1]
        text = _wide("s", "f", rate, "{1}")
        if op == "drift":
            return text
        return (
            f"a={text};b={{1}};x=int({LARGEST})<<16\n"
            "if s^s>>31>=x//((b^b>>31)+1):\n a=x\n if s^b<0:a=0-x\na"
        )
    if op in ("div", "mod") and not isinstance(args[1], Value) and args[1] >= 0.001:
        if op == "mod":
            return "{0}%{1}"
        if args[1] % 1 == 0:
            return f"{{0}}//{int(args[1])}"
    return _FORMULAS[op]


def constant(op: str, at: int, number: float) -> str:
    """A fixed argument."""
    if at >= _PLAIN.get(op, 9):
        return str(number)
    return _literal(round(number * 65536))


def _literal(bits: int) -> str:
    if -(1 << 29) < bits < 1 << 29:
        return str(bits)
    # Viper would take a larger literal for an object.
    return f"(int({(bits >> 16) + 32768 & 65535}-32768)<<16|{bits & 65535})"


def _product(a: "Number", b: "Number") -> str:
    """The cheapest multiplication that the limits of its factors allow."""
    first, second = "{0}", "{1}"
    if not isinstance(a, Value) or (isinstance(b, Value) and b.whole):
        a, b, first, second = b, a, second, first
    assert isinstance(a, Value)
    varies = isinstance(b, Value)
    if not varies and b % 1 == 0:
        return "%s*%d" % (first, int(b))
    if a.whole and varies:
        return "(%s>>16)*%s" % (first, second)
    size_a, size_b = max(-a.low, a.high), max(-b.low, b.high) if varies else abs(b)
    if size_a * size_b > 4 or size_b < 0.0001:
        return "x=%s;b=x>>16;a=x&65535\n%s" % (first, _wide("b", "a", b, second))
    # A small product needs one multiplication, of factors that are cut to 31 bits between them.
    bits_a, bits_b = math.frexp(size_a * 66000)[1], math.frexp(size_b * 66000)[1]
    cut_a = max(0, min(bits_a - 16, bits_a + bits_b - 31) if varies else bits_a - 16)
    cut_b = max(bits_a - cut_a + bits_b - 31, 0 if varies else -14)
    if not varies:
        second = _literal(round(b * 2.0 ** (16 - cut_b)))
    elif cut_b:
        second = "(%s>>%d)" % (second, cut_b)
    if cut_a:
        first = "(%s>>%d)" % (first, cut_a)
    return "%s*%s>>%d" % (first, second, 16 - cut_a - cut_b)


def _wide(whole: str, part: str, factor: "Number", name: str) -> str:
    """(whole + part / 65536) * factor, of which only the bits above the 32nd are lost."""
    if isinstance(factor, Value):
        return f"{whole}*{name}+{part}*({name}>>16)+(({part}>>1)*({name}&65535)>>15)"
    size = abs(factor) * 65536
    bits, finer = int(size), int(size % 1 * 32768)
    text = "%s*%s+((%s>>1)*%d>>15)" % (whole, _literal(bits), part, bits & 65535)
    if bits >> 16:
        text += "+%s*%d" % (part, bits >> 16)
    if finer:
        text += "+(%s>>15)*%d+((%s&32767)*%d>>15)" % (whole, finer, whole, finer)
    return text if factor > 0 else "0-(%s)" % text

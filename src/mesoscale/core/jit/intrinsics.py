"""What `plain` offers, as LLVM instructions. It rests on numba's private code generator."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, njit, types
from numba.core import cgutils
from numba.extending import models, register_model

from mesoscale.core.jit.plain import LANES

# Both are spelled out, or a function would inherit the setting of whichever caller came first.
# Nothing is called from C, and the wrappers for that take time to compile.
IN_PLACE = {"_nrt": False, "no_cfunc_wrapper": True}
ALLOCATING = {"_nrt": True, "no_cfunc_wrapper": True}

_INTEGER = ir.IntType(32)
intrinsic: Any = extending.intrinsic  # callers leave out the first argument, which numba supplies


# Numba has no vector type of its own, and it keeps a small array in memory, not in registers.
class _Row(types.Type):
    def __init__(self, dtype: Any) -> None:
        super().__init__(name=f"StripRow({dtype})")
        number = ir.FloatType() if dtype.bitwidth == 32 else ir.DoubleType()
        self.vector = ir.VectorType(number, LANES * 32 // dtype.bitwidth)


@register_model(_Row)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, row_type: _Row) -> None:
        super().__init__(manager, row_type, row_type.vector)


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        view = context.make_array(array)(context, builder, values[0])
        position = [values[1], *[context.get_constant(types.intp, 0)] * (array.ndim - 1)]
        item = cgutils.get_item_pointer(context, builder, array, view, position)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[_INTEGER] * 3])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        read, keep_close, data = map(_INTEGER, (0, 3, 1))
        builder.call(hint, [builder.bitcast(item, cgutils.voidptr_t), read, keep_close, data])
        return context.get_dummy_value()

    return types.none(array, types.intp), build


@intrinsic
def zero_row(typing_context: Any, strip: Any) -> Any:
    row = _Row(strip.dtype)
    return row(strip), lambda *_: ir.Constant(row.vector, [0.0] * row.vector.count)


@intrinsic
def add_row(typing_context: Any, total: Any, factor: Any, strip: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        loaded = builder.load(_address(context, builder, strip, *values[2:]), align=8)
        first = builder.insert_element(ir.Constant(total.vector, None), values[1], _INTEGER(0))
        everywhere = ir.Constant(ir.VectorType(_INTEGER, total.vector.count), None)
        spread = builder.shuffle_vector(first, first, everywhere)
        return builder.fadd(values[0], builder.fmul(spread, loaded))

    return total(total, strip.dtype, strip, types.uint64), build


@intrinsic
def store_row(typing_context: Any, total: Any, strip: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[0], _address(context, builder, strip, *values[1:]), align=8)
        return context.get_dummy_value()

    return types.none(total, strip, types.uint64), build


def _address(context: Any, builder: Any, strip_type: Any, strip: Any, row: Any) -> Any:
    data = context.make_array(strip_type)(context, builder, strip).data
    return builder.gep(builder.bitcast(data, _Row(strip_type.dtype).vector.as_pointer()), [row])


def self_test() -> bool:
    def triple(strip: np.ndarray) -> None:
        prefetch(strip, 0)
        store_row(add_row(zero_row(strip), 3.0, strip, 0), strip, 1)

    strip = np.arange(float(LANES)).reshape(2, -1)
    compile_in_place: Any = njit
    compile_in_place(**IN_PLACE)(triple)(strip)
    return np.array_equal(strip[1], 3.0 * strip[0])

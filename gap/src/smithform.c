/* The kernel extension: smith_compute on GAP's objects. Integers cross as limbs.
 *
 * A GAP error leaves by longjmp, so whatever the library has allocated is kept in `held`, which each call empties
 * first and last. The collector may move the contents of any object when GAP allocates, which the library never does.
 */
#include <smith/smith.h>
#include <stdio.h>
#include <stdlib.h>

#include "gap_all.h"

_Static_assert(sizeof(UInt) == sizeof(uint64_t), "GAP's limbs must have 64 bits");

/* With fewer than one nonzero entry in this many, a matrix crosses as a sparse one. */
enum { sparse_ratio = 16 };

static struct {
    smith_session* session;
    smith_matrix** inputs;
    size_t count;
    smith_matrix* values;
    size_t* places;
    uint64_t* limbs;
    smith_result* result;
} held;

static void release_triples(void) {
    smith_matrix_free(held.values);
    free(held.places);
    held.values = NULL;
    held.places = NULL;
}

static void release(void) {
    release_triples();
    while (held.count > 0) smith_matrix_free(held.inputs[--held.count]);
    free(held.inputs);
    free(held.limbs);
    smith_result_free(held.result);
    held.inputs = NULL;
    held.limbs = NULL;
    held.result = NULL;
}

static void refuse(const char* message) {
    release();
    ErrorMayQuit("smithform: %s", (Int)message, 0);
}

static void check(smith_status status) {
    if (status != SMITH_OK) refuse(smith_session_error(held.session));
}

static void* allocate(size_t count, size_t size) {
    void* memory = calloc(count + 1, size);
    if (memory == NULL) refuse("out of memory");
    return memory;
}

static size_t count_from(Obj x) {
    if (x == NULL || !IS_NONNEG_INTOBJ(x)) refuse("an option, dimension or index is not a small nonnegative integer");
    return (size_t)INT_INTOBJ(x);
}

/* Plain lists, ranges and strings: reading them runs no GAP code, which could call this extension again. */
static int is_kernel_list(Obj x) {
    return x != NULL && TNUM_OBJ(x) >= FIRST_LIST_TNUM && TNUM_OBJ(x) <= LAST_LIST_TNUM;
}

static Obj item(Obj list, size_t k) {
    return IS_PLIST(list) ? ELM_PLIST(list, (Int)k + 1) : ELM0_LIST(list, (Int)k + 1);
}

static int is_integer(Obj x) { return x != NULL && IS_INT(x); }

static void set_entry(smith_matrix* a, size_t i, size_t j, Obj x) {
    if (IS_INTOBJ(x)) {
        const Int value = INT_INTOBJ(x);
        const uint64_t limb = (uint64_t)labs(value);
        check(smith_matrix_set_limbs(a, i, j, &limb, value < 0 ? -1 : 1, held.session));
    } else {
        const ptrdiff_t size = (ptrdiff_t)SIZE_INT(x);
        const uint64_t* limbs = (const uint64_t*)CONST_ADDR_INT(x);
        check(smith_matrix_set_limbs(a, i, j, limbs, IS_NEG_INT(x) ? -size : size, held.session));
    }
}

static void begin_triples(size_t count) {
    held.places = allocate(2 * count, sizeof(size_t));
    check(smith_matrix_new(&held.values, count, 1, NULL, held.session));
}

static void set_triple(size_t k, size_t i, size_t j, Obj x) {
    held.places[k] = i;
    held.places[smith_matrix_rows(held.values) + k] = j;
    set_entry(held.values, k, 0, x);
}

static void end_triples(smith_matrix** a, size_t rows, size_t cols) {
    const size_t* j = held.places + smith_matrix_rows(held.values);
    check(smith_matrix_new_sparse(a, rows, cols, held.places, j, held.values, held.session));
    release_triples();
}

/* Counts the nonzero entries. Returns NULL, or why this is not a matrix of integers. */
static const char* survey(Obj mat, size_t* nonzeros) {
    static char reason[120];
    if (!is_kernel_list(mat)) return "a matrix must be a plain list of rows, or a record";
    for (size_t i = 0; i < (size_t)LEN_LIST(mat); ++i) {
        Obj row = item(mat, i);
        if (!is_kernel_list(row) || LEN_LIST(row) != LEN_LIST(item(mat, 0))) {
            (void)snprintf(reason, sizeof reason, "row %zu is not a plain list as long as the first", i + 1);
            return reason;
        }
        const size_t cols = (size_t)LEN_LIST(row);
        for (size_t j = 0; j < cols; ++j) {
            Obj x = item(row, j);
            if (!is_integer(x)) {
                (void)snprintf(reason, sizeof reason, "entry [%zu][%zu] is not an integer", i + 1, j + 1);
                return reason;
            }
            *nonzeros += x != INTOBJ_INT(0);
        }
    }
    return NULL;
}

static void from_rows(smith_matrix** a, Obj mat) {
    size_t nonzeros = 0;
    const char* fault = survey(mat, &nonzeros);
    if (fault != NULL) refuse(fault);
    const size_t rows = (size_t)LEN_LIST(mat);
    const size_t cols = rows == 0 ? 0 : (size_t)LEN_LIST(item(mat, 0));
    const int is_sparse = nonzeros * sparse_ratio < rows * cols;
    if (is_sparse) {
        begin_triples(nonzeros);
    } else {
        check(smith_matrix_new(a, rows, cols, NULL, held.session));
    }
    for (size_t i = 0, k = 0; i < rows; ++i) {
        Obj row = item(mat, i);
        for (size_t j = 0; j < cols; ++j) {
            Obj x = item(row, j);
            if (x == INTOBJ_INT(0)) continue;
            is_sparse ? set_triple(k++, i, j, x) : set_entry(*a, i, j, x);
        }
    }
    if (is_sparse) end_triples(a, rows, cols);
}

static Obj component(Obj record, const char* name) {
    return ISB_REC(record, RNamName(name)) ? ELM_REC(record, RNamName(name)) : NULL;
}

/* From rec(rows, cols, i, j, values), with indices from 1. */
static void from_record(smith_matrix** a, Obj record) {
    const size_t rows = count_from(component(record, "rows"));
    const size_t cols = count_from(component(record, "cols"));
    Obj i = component(record, "i");
    Obj j = component(record, "j");
    Obj values = component(record, "values");
    if (!is_kernel_list(i) || !is_kernel_list(j) || !is_kernel_list(values) || LEN_LIST(i) != LEN_LIST(values) ||
        LEN_LIST(j) != LEN_LIST(values)) {
        refuse("i, j and values must be plain lists of one length");
    }
    const size_t count = (size_t)LEN_LIST(values);
    begin_triples(count);
    for (size_t k = 0; k < count; ++k) {
        const size_t row = count_from(item(i, k)) - 1;
        const size_t col = count_from(item(j, k)) - 1;
        if (row >= rows || col >= cols || !is_integer(item(values, k))) {
            static char reason[120];
            (void)snprintf(reason, sizeof reason, "value %zu is not an integer, or lies outside the matrix", k + 1);
            refuse(reason);
        }
        set_triple(k, row, col, item(values, k));
    }
    end_triples(a, rows, cols);
}

static Obj entry_of(const smith_matrix* a, size_t i, size_t j) {
    uint64_t first = 0;
    ptrdiff_t size = 0;
    check(smith_matrix_get_limbs(&first, 1, &size, a, i, j, held.session));
    const size_t count = (size_t)labs(size);
    if (count <= 1) return MakeObjInt((const UInt*)&first, (int)size);
    free(held.limbs);
    held.limbs = NULL;
    held.limbs = allocate(count, sizeof(uint64_t));
    check(smith_matrix_get_limbs(held.limbs, count, &size, a, i, j, held.session));
    return MakeObjInt((const UInt*)held.limbs, (int)size);
}

static Obj list_of(const smith_matrix* a) {
    Obj list = NEW_PLIST(T_PLIST, (Int)smith_matrix_rows(a));
    for (size_t i = 0; i < smith_matrix_rows(a); ++i) PushPlist(list, entry_of(a, i, 0));
    return list;
}

static Obj rows_of(const smith_matrix* a) {
    const size_t cols = smith_matrix_cols(a);
    Obj rows = NEW_PLIST(T_PLIST, (Int)smith_matrix_rows(a));
    for (size_t i = 0; i < smith_matrix_rows(a); ++i) {
        Obj row = NEW_PLIST(T_PLIST, (Int)cols);
        for (size_t j = 0; j < cols; ++j) PushPlist(row, entry_of(a, i, j));
        PushPlist(rows, row);
    }
    return rows;
}

/* As from_record takes it. */
static Obj record_of(const smith_matrix* a) {
    const size_t count = smith_matrix_stored(a);
    Obj rows = NEW_PLIST(T_PLIST, (Int)count);
    Obj cols = NEW_PLIST(T_PLIST, (Int)count);
    Obj values = NEW_PLIST(T_PLIST, (Int)count);
    for (size_t k = 0, i = 0, j = 0; k < count; ++k) {
        check(smith_matrix_place(&i, &j, a, k, held.session));
        PushPlist(rows, ObjInt_UInt(i + 1));
        PushPlist(cols, ObjInt_UInt(j + 1));
        PushPlist(values, entry_of(a, i, j));
    }
    Obj record = NEW_PREC(0);
    AssPRec(record, RNamName("rows"), ObjInt_UInt(smith_matrix_rows(a)));
    AssPRec(record, RNamName("cols"), ObjInt_UInt(smith_matrix_cols(a)));
    AssPRec(record, RNamName("i"), rows);
    AssPRec(record, RNamName("j"), cols);
    AssPRec(record, RNamName("values"), values);
    return record;
}

static Obj part_of(const smith_result* result, const char* name) {
    const smith_matrix* a = smith_result_matrix(result, name);
    switch (smith_result_kind(result, name)) {
        case SMITH_NUMBER:
            return entry_of(a, 0, 0);
        case SMITH_TRUTH:
            return entry_of(a, 0, 0) == INTOBJ_INT(0) ? False : True;
        case SMITH_LIST:
            return list_of(a);
        case SMITH_TEXT:
            return MakeString(smith_result_text(result, name));
        default:
            return smith_matrix_is_sparse(a) ? record_of(a) : rows_of(a);
    }
}

/* GAP's handler has also arranged for the next statement to enter the break loop. */
static int is_interrupted(void* unused) {
    (void)unused;
    return HaveInterrupt() != 0;
}

/* A record of the result's parts, or fail after Ctrl-C. The settings are [threads, seed, maxMemory]. */
static Obj FuncSMITHFORM_COMPUTE(Obj self, Obj request, Obj inputs, Obj settings) {
    (void)self;
    release();
    if (!IsStringConv(request)) refuse("the request must be a string");
    if (!IS_PLIST(inputs) || !IS_PLIST(settings) || LEN_PLIST(settings) != 3) refuse("the arguments are malformed");
    if (held.session == NULL) held.session = smith_session_new();
    if (held.session == NULL) refuse("out of memory");
    smith_session_set_threads(held.session, (int)count_from(item(settings, 0)));
    smith_session_set_seed(held.session, count_from(item(settings, 1)));
    smith_session_set_max_memory(held.session, count_from(item(settings, 2)));
    smith_session_set_stop(held.session, is_interrupted, NULL);

    held.inputs = allocate(LEN_PLIST(inputs), sizeof(smith_matrix*));
    while (held.count < (size_t)LEN_PLIST(inputs)) {
        Obj input = item(inputs, held.count);
        smith_matrix** a = &held.inputs[held.count++];
        (input != NULL && IS_PREC(input)) ? from_record(a, input) : from_rows(a, input);
    }
    const smith_status status = smith_compute(&held.result, CONST_CSTR_STRING(request),
                                              (const smith_matrix* const*)held.inputs, held.count, held.session);
    Obj answer = Fail;
    if (status != SMITH_INTERRUPTED) {
        check(status);
        answer = NEW_PREC(0);
        const char* name = NULL;
        for (size_t k = 0; (name = smith_result_name(held.result, k)) != NULL; ++k) {
            AssPRec(answer, RNamName(name), part_of(held.result, name));
        }
    }
    release();
    return answer;
}

static Obj FuncSMITHFORM_IS_INTEGER_MATRIX(Obj self, Obj mat) {
    (void)self;
    size_t nonzeros = 0;
    return survey(mat, &nonzeros) == NULL ? True : False;
}

static StructGVarFunc functions[] = {GVAR_FUNC_3ARGS(SMITHFORM_COMPUTE, request, inputs, settings),
                                     GVAR_FUNC_1ARGS(SMITHFORM_IS_INTEGER_MATRIX, mat),
                                     {0}};

static Int init_kernel(StructInitInfo* module) {
    (void)module;
    InitHdlrFuncsFromTable(functions);
    return 0;
}

static Int init_library(StructInitInfo* module) {
    (void)module;
    InitGVarFuncsFromTable(functions);
    return 0;
}

StructInitInfo* Init__Dynamic(void) {
    static StructInitInfo module = {
        .type = MODULE_DYNAMIC, .name = "smithform", .initKernel = init_kernel, .initLibrary = init_library};
    return &module;
}

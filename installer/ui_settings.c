/* Windows.UI.ViewManagement.UISettings, for the Wine prefixes in which the tests run.
 *
 * Qt's Windows plug-in asks this class for the accent colour, and aborts without it. Wine 8 has no
 * such class. This one answers that question alone, and is no part of the installer.
 */
#include <windows.h>

/* The six methods of IInspectable, and then the first of the interface that extends it. */
typedef struct { void *methods[7]; } Table;
typedef struct { const Table *table; } Object;
typedef struct { BYTE alpha, red, green, blue; } Colour;

enum { BACKGROUND, FOREGROUND }; /* The other values of UIColorType are shades of the accent. */

static HRESULT query_interface(Object *self, const GUID *id, Object **result) {
    *result = self;
    return S_OK;
}

static ULONG count_references(Object *self) { return 1; }

static HRESULT not_implemented(void) { return E_NOTIMPL; }

#define INSPECTABLE \
    query_interface, count_references, count_references, \
    not_implemented, not_implemented, not_implemented

static HRESULT get_color_value(Object *self, int kind, Colour *result) {
    const Colour white = {255, 255, 255, 255}, black = {255, 0, 0, 0}, blue = {255, 0, 120, 215};
    *result = kind == BACKGROUND ? white : kind == FOREGROUND ? black : blue;
    return S_OK;
}

static const Table settings_table = {{INSPECTABLE, get_color_value}}; /* IUISettings3 */
static Object settings = {&settings_table};

static HRESULT activate_instance(Object *self, Object **result) {
    *result = &settings;
    return S_OK;
}

static const Table factory_table = {{INSPECTABLE, activate_instance}}; /* IActivationFactory */
static Object factory = {&factory_table};

__declspec(dllexport) HRESULT DllGetActivationFactory(void *class_name, Object **result) {
    *result = &factory;
    return S_OK;
}

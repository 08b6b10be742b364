package dev.versionx.json;

import dev.versionx.text.TimeSpan;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Checks a JSON tree against a record before it is bound, so that a mismatch is told in the JSON's own names. */
final class JsonShapeCheck {
    private JsonShapeCheck() {}

    static void check(JsonNode value, Type type, String path) {
        if (type instanceof ParameterizedType generic) {
            checkContainer(value, generic, path);
        } else if (type instanceof Class<?> plain && plain != JsonNode.class) {
            checkValue(value, plain, path);
        }
    }

    private static void checkContainer(JsonNode value, ParameterizedType type, String path) {
        Type[] arguments = type.getActualTypeArguments();
        if (type.getRawType() == Map.class) {
            expect(value.isObject(), path, "an object", value);
            value.forEachEntry((key, entry) -> check(entry, arguments[1], child(path, key)));
        } else {
            expect(value.isArray(), path, "a list", value);
            for (int i = 0; i < value.size(); i++) {
                check(value.get(i), arguments[0], path + "[" + i + "]");
            }
        }
    }

    private static void checkValue(JsonNode value, Class<?> type, String path) {
        if (type == boolean.class || type == Boolean.class) {
            expect(value.isBoolean(), path, "true or false", value);
        } else if (type == int.class || type == Integer.class) {
            expect(value.canConvertToInt(), path, "a whole number", value);
        } else if (type == long.class || type == Long.class) {
            expect(value.canConvertToLong(), path, "a whole number", value);
        } else if (type.isEnum()) {
            List<String> names = Arrays.stream(type.getEnumConstants())
                    .map(constant -> Wording.id((Enum<?>) constant))
                    .toList();
            expect(
                    value.isString() && names.contains(value.asString()),
                    path,
                    "one of " + String.join(", ", names),
                    value);
        } else if (type.isSealed()) {
            checkVariant(value, type, path);
        } else if (Json.isObject(type)) {
            checkRecord(value, RecordField.of(type), path);
        } else {
            expect(value.isString() || (type == TimeSpan.class && value.isNumber()), path, "a string", value);
            checkText(value, type, path);
        }
    }

    private static void checkText(JsonNode value, Class<?> type, String path) {
        try {
            Json.MAPPER.treeToValue(value, type);
        } catch (JacksonException e) {
            String reason = e.getCause() instanceof IllegalArgumentException cause
                    ? cause.getMessage()
                    : UntrustedText.quote(value.asString()) + " is not valid here";
            throw new Json.Mismatch(path, path + ": " + reason, null);
        }
    }

    private static void checkVariant(JsonNode value, Class<?> type, String path) {
        expect(value.isObject(), path, "an object", value);
        Map<String, Class<?>> variants = Json.variants(type);
        Class<?> variant = variants.get(value.path("type").asString(""));
        if (variant == null) {
            throw wrong(child(path, "type"), "one of " + String.join(", ", variants.keySet()), value.path("type"));
        }
        List<RecordField> fields = new ArrayList<>(RecordField.of(variant));
        fields.add(new RecordField("type", String.class, true));
        checkRecord(value, fields, path);
    }

    private static void checkRecord(JsonNode value, List<RecordField> fields, String path) {
        expect(value.isObject(), path, "an object", value);
        List<String> names = fields.stream().map(RecordField::name).toList();
        for (String name : value.propertyNames()) {
            if (!names.contains(name)) {
                throw new Json.Mismatch(
                        child(path, name),
                        "unknown key " + UntrustedText.quote(child(path, name)),
                        Wording.didYouMean(name, names)
                                .orElse("The known keys are: " + String.join(", ", names) + "."));
            }
        }
        for (RecordField field : fields) {
            if (value.hasNonNull(field.name())) {
                check(value.get(field.name()), field.type(), child(path, field.name()));
            } else if (field.required()) {
                throw new Json.Mismatch(path, child(path, field.name()) + " is missing", null);
            }
        }
    }

    private static String child(String path, String name) {
        return path.isEmpty() ? name : path + "." + name;
    }

    private static void expect(boolean holds, String path, String wanted, JsonNode value) {
        if (!holds) {
            throw wrong(path, wanted, value);
        }
    }

    private static Json.Mismatch wrong(String path, String wanted, JsonNode value) {
        String found = value.isMissingNode() ? "absent" : UntrustedText.line(value.toString(), 80);
        return new Json.Mismatch(
                path, (path.isEmpty() ? "the value" : path) + " must be " + wanted + ", and is " + found, null);
    }
}

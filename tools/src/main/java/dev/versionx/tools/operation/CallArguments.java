package dev.versionx.tools.operation;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.Json;
import dev.versionx.json.RecordField;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.tools.view.TomlValueText;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A call's flat arguments, bound to the common record and the operation's own. */
record CallArguments<Q>(CommonArguments common, Q request) {
    static <Q> CallArguments<Q> bind(@Nullable JsonNode given, Class<Q> type) {
        try {
            JsonNode all = given == null || given.isNull() || given.isMissingNode()
                    ? Json.object()
                    : given.isString() ? Json.parse(given.asString()) : given;
            if (!all.isObject()) {
                throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "The arguments must be an object");
            }
            List<String> known = Stream.of(type, CommonArguments.class)
                    .flatMap(record -> RecordField.of(record).stream())
                    .map(RecordField::name)
                    .toList();
            all.propertyNames().stream()
                    .filter(name -> !known.contains(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw new VersionxException(
                                ErrorCode.INVALID_ARGUMENT,
                                "There is no argument " + UntrustedText.quote(name),
                                Wording.didYouMean(name, known)
                                        .or(() -> listFor(name, all.get(name), type))
                                        .orElse("The arguments are: " + String.join(", ", known) + "."));
                    });
            CommonArguments common = part(all, CommonArguments.class);
            atLeast("offset", common.offset(), 0);
            return new CallArguments<>(common, part(all, type));
        } catch (Json.Mismatch e) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, String.valueOf(e.getMessage()), e.hint(), e);
        }
    }

    /** A list under a name of the caller's own is meant for one of those that the operation takes. */
    private static Optional<String> listFor(String given, JsonNode value, Class<?> type) {
        boolean leavesOut = given.matches(".*(ignor|skip|except|exclu|omit|reject).*");
        List<String> lists = RecordField.of(type).stream()
                .filter(field -> value.isArray() && field.type() instanceof ParameterizedType)
                .map(RecordField::name)
                .filter(name -> name.equals("exclude") == leavesOut)
                .toList();
        return lists.isEmpty() ? Optional.empty() : Optional.of("Did you mean " + String.join(" or ", lists) + "?");
    }

    static void atLeast(String name, @Nullable Integer value, int least) {
        if (value != null && value < least) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, name + " must be at least " + least + ", and is " + value);
        }
    }

    private static <T> T part(JsonNode all, Class<T> type) {
        ObjectNode part = Json.object();
        RecordField.of(type).stream()
                .filter(field -> all.hasNonNull(field.name()))
                .forEach(field -> part.set(field.name(), coerce(all.get(field.name()), field)));
        return Json.bind(part, type);
    }

    /** Some clients send every list, number and boolean as a string of JSON, and one name for a list of one. */
    private static JsonNode coerce(JsonNode value, RecordField field) {
        if (!value.isString()) {
            return field.type() == TomlValueText.class ? Json.MAPPER.valueToTree(TomlValueText.of(value)) : value;
        }
        String text = value.asString().strip();
        if (field.type() instanceof ParameterizedType) {
            return text.startsWith("[")
                    ? Json.parse(text)
                    : Json.MAPPER.createArrayNode().add(value);
        }
        return (field.type() == Boolean.class || field.type() == Integer.class)
                        && text.matches("true|false|0|-?[1-9]\\d*")
                ? Json.parse(text)
                : value;
    }
}

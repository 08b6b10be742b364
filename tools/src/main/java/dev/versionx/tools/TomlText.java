package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.versionx.json.Json;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** A value as TOML writes it. An agent may send the JSON value instead. */
record TomlText(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    TomlText {}

    static String of(JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .map(entry -> Json.MAPPER.writeValueAsString(entry.getKey()) + " = " + of(entry.getValue()))
                    .collect(Collectors.joining(", ", "{ ", " }"));
        }
        return value.isArray()
                ? value.valueStream().map(TomlText::of).collect(Collectors.joining(", ", "[", "]"))
                : value.toString();
    }
}

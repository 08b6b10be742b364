package dev.versionx.tools.view;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.versionx.json.Json;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** A value as TOML writes it. An agent may send the JSON value instead. */
public record TomlValueText(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public TomlValueText {}

    public static String of(JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .map(entry -> Json.MAPPER.writeValueAsString(entry.getKey()) + " = " + of(entry.getValue()))
                    .collect(Collectors.joining(", ", "{ ", " }"));
        }
        return value.isArray()
                ? value.valueStream().map(TomlValueText::of).collect(Collectors.joining(", ", "[", "]"))
                : value.toString();
    }
}

package dev.versionx.conformance.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** The result of {@code tools/call}. */
public record ToolResult(JsonNode json) {
    /** Asserts that the call succeeded, and gives its structured content. */
    public JsonNode ok() {
        assertThat(isError()).as("%s", json).isFalse();
        return json.path("structuredContent");
    }

    /** Asserts that the call failed with this code, and gives the error's code, message and hint. */
    public JsonNode failed(String code) {
        JsonNode error = json.at("/structuredContent/error");
        assertThat(isError()).as("%s", json).isTrue();
        assertThat(error.path("code").asString()).as("%s", json).isEqualTo(code);
        assertThat(text()).contains(code);
        return error;
    }

    public String text() {
        return json.at("/content/0/text").asString();
    }

    /** The job to wait for, if the call still runs. */
    public Optional<String> job() {
        return json.at("/structuredContent/job_id").stringValueOpt();
    }

    private boolean isError() {
        return json.path("isError").asBoolean(false);
    }
}

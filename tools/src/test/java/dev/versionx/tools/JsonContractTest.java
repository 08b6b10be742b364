package dev.versionx.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.json.Json;
import dev.versionx.schemas.Schemas;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Contract;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.plan.PlanResult;
import dev.versionx.tools.view.PageWindow;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class JsonContractTest {
    /** Who writes the JSON. We may accept more than we did, and must give at least what we did. */
    private enum Way {
        IN,
        OUT
    }

    @Test
    void everyReleasedArgumentResultAndStoredKeyIsStillThere() throws IOException {
        Contract contract = new Contract();
        Schemas schemas = new Schemas();
        describe(contract, "config", published("config.json"), Way.IN);
        describe(contract, "plan", published("plan.json"), Way.IN, Way.OUT);
        for (Operation<?, ?> operation : OperationCatalog.operations()) {
            String name = operation.name();
            if (operation.isTool()) {
                contract.offers("tool " + name, operation.readOnly() ? "read-only" : "changes");
                describe(contract, name + " in", operation.inputSchema(), Way.IN);
            }
            // Those that are no tools give the command line's --json.
            if (operation.signature().result() == PlanResult.class) {
                contract.offers(name + " out", "planned");
            } else if (!operation.has(Operation.Trait.WAITS)) {
                describe(
                        contract,
                        name + " out",
                        schemas.of(operation.signature().result()),
                        Way.OUT);
            }
            operation
                    .across()
                    .filter(wide -> wide.result() != operation.signature().result())
                    .ifPresent(wide -> describe(contract, name + " across", schemas.of(wide.result()), Way.OUT));
        }
        describe(contract, "planned", schemas.of(PlanResult.class), Way.OUT);
        describe(contract, "page", schemas.of(PageWindow.Page.class), Way.OUT);

        contract.assertKeeps("json.txt");
    }

    @Test
    void aNewlyRequiredKeyBreaksWritersAndANewlyOptionalOneBreaksReaders() {
        String optional = "{\"type\": \"object\", \"properties\": {\"a\": {\"type\": \"string\"}}}";
        String required = optional.replaceFirst("\\{", "{\"required\": [\"a\"], ");

        assertThat(breaks(optional, required, Way.IN)).containsExactly("x now demands a");
        assertThat(breaks(optional, required, Way.OUT)).isEmpty();
        assertThat(breaks(required, optional, Way.IN)).isEmpty();
        assertThat(breaks(required, optional, Way.OUT)).containsExactly("x.a has lost always");
        assertThat(breaks(optional, optional.replace("string", "array"), Way.OUT))
                .containsExactly("x.a has lost string");
    }

    private static List<String> breaks(String before, String now, Way way) {
        return describe(new Contract(), "x", Json.parse(now), way)
                .breaks(describe(new Contract(), "x", Json.parse(before), way));
    }

    private static JsonNode published(String file) throws IOException {
        return Json.parse(Files.readString(Checkout.top().resolve("schemas/json/" + file)));
    }

    private static Contract describe(Contract contract, String path, JsonNode schema, Way... ways) {
        boolean in = List.of(ways).contains(Way.IN);
        boolean out = List.of(ways).contains(Way.OUT);
        contract.subject(path);
        if (schema.has("type")) {
            contract.offers(path, schema.get("type").asString());
        }
        schema.path("enum").forEach(value -> contract.offers(path, value.toString()));
        Stream.of("enum", "pattern", "format")
                .filter(key -> in && schema.has(key))
                .forEach(key -> contract.demands(path, key + " " + (key.equals("enum") ? "values" : schema.get(key))));
        for (JsonNode key : schema.path("required")) {
            if (in) {
                contract.demands(path, key.asString());
            }
            if (out) {
                contract.offers(path + "." + key.asString(), "always");
            }
        }
        schema.path("properties").forEachEntry((key, value) -> describe(contract, path + "." + key, value, ways));
        if (schema.has("items")) {
            describe(contract, path + "[]", schema.get("items"), ways);
        }
        if (schema.path("additionalProperties").isObject()) {
            describe(contract, path + ".*", schema.get("additionalProperties"), ways);
        }
        schema.path("anyOf").forEach(choice -> describe(contract, path, choice, ways));
        for (JsonNode variant : schema.path("oneOf")) {
            describe(contract, path + variant.at("/properties/type/const").asString(), variant, ways);
        }
        return contract;
    }
}

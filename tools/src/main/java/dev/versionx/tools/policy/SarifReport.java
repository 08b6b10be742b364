package dev.versionx.tools.policy;

import dev.versionx.Core;
import dev.versionx.json.Json;
import dev.versionx.policy.Decision;
import dev.versionx.policy.Verdict;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Objects;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The result of {@code policy_check} as a SARIF 2.1.0 log. */
public final class SarifReport {
    private SarifReport() {}

    public static ObjectNode of(JsonNode checked) {
        PolicyCheckView.Result result = Json.bind(checked, PolicyCheckView.Result.class);
        ObjectNode log = Json.object()
                .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
                .put("version", "2.1.0");
        ObjectNode run = log.putArray("runs").addObject();
        ArrayNode rules = run.putObject("tool")
                .putObject("driver")
                .put("name", "versionx")
                .put("version", Core.version())
                .putArray("rules");
        result.findings().stream()
                .map(Verdict.Finding::rule)
                .distinct()
                .forEach(id -> rules.addObject().put("id", id));
        ArrayNode results = run.putArray("results");
        result.findings().forEach(finding -> describe(finding, results.addObject()));
        return log;
    }

    private static void describe(Verdict.Finding finding, ObjectNode entry) {
        entry.put("ruleId", finding.rule()).put("level", finding.action() == Decision.DENY ? "error" : "warning");
        entry.putObject("message").put("text", finding.toString());
        // Code scanning services refuse a result with no location.
        ObjectNode place = entry.putArray("locations").addObject().putObject("physicalLocation");
        String file = Objects.requireNonNullElse(finding.file(), "versionx.policy.toml");
        int line = Objects.requireNonNullElse(finding.line(), 1);
        String rule = finding.source();
        if (finding.file() == null && rule != null && !rule.startsWith("/")) {
            file = rule.substring(0, rule.lastIndexOf(':'));
            line = Integer.parseInt(rule.substring(file.length() + 1));
        }
        place.putObject("artifactLocation").put("uri", uri(file));
        place.putObject("region").put("startLine", line);
        if (finding.liftedBy() != null) {
            entry.putArray("suppressions").addObject().put("kind", "external").put("justification", finding.liftedBy());
        }
    }

    private static String uri(String path) {
        try {
            return new URI(null, null, "/" + path, null).toASCIIString().substring(1);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(e);
        }
    }
}

package dev.versionx.runtime.everywhere;

import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.runtime.ToolNames;
import dev.versionx.text.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runtimes in the YAML of CI services and Compose: set-up actions, variables, matrices and images. */
final class CiYamlMentions {
    static final Pattern PATH = Pattern.compile(
            "(.*/)?(\\.(github|gitea|forgejo)/workflows/[^/]+|action|\\.gitlab-ci|\\.circleci/config|bitbucket-pipelines|azure-pipelines"
                    + "|(docker-)?compose(\\.[\\w-]+)?)\\.ya?ml");

    /** The set-up actions whose input is just called version, or toolchain. */
    private static final Map<String, String> ACTIONS = Map.of(
            "pnpm",
            "pnpm/action-setup",
            "uv",
            "astral-sh/setup-uv",
            "golangci-lint",
            "golangci/golangci-lint-action",
            "helm",
            "azure/setup-helm",
            "kubectl",
            "azure/setup-kubectl",
            "rust",
            "[\\w-]+/(rust-toolchain|toolchain|setup-rust-toolchain)");

    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{\\{\\s*(matrix|env)\\.([\\w-]+)\\s*}}");

    private final String tool;
    private final Pattern key;
    private final List<RuntimeMention> found = new ArrayList<>();

    private CiYamlMentions(String tool) {
        this.tool = tool;
        this.key = Pattern.compile(
                "(?i)(" + Pattern.quote(tool) + "|" + Pattern.quote(ToolNames.inAsdf(tool)) + ")[-_]version");
    }

    static Stream<RuntimeMention> in(TextFile file, String tool) {
        CiYamlMentions reader = new CiYamlMentions(tool);
        YamlReader.documents(file).forEach(document -> reader.walk(document, List.of()));
        return reader.found.stream();
    }

    /** {@code outer} is the mappings around the node, nearest first. */
    private void walk(JsonDocument node, List<JsonDocument> outer) {
        if (node.key().equals("matrix")) {
            node.children().values().stream()
                    .filter(axis -> key.matcher(axis.key()).matches())
                    .forEach(axis -> axis(node, axis.key()));
        } else if (node.type() != JsonDocument.Type.STRING) {
            List<JsonDocument> around =
                    Stream.concat(Stream.of(node), outer.stream()).toList();
            node.children().values().forEach(child -> walk(child, around));
        } else if (key.matcher(node.key()).matches() || isActionsInput(node, outer)) {
            value(node, outer);
        } else if (node.key().matches("image|container")
                || (node.key().equals("name") && outer.get(0).key().equals("image"))) {
            RuntimeImages.in(node.scalar(), node.start() + node.source().indexOf(node.scalar()), tool)
                    .filter(unused -> node.source().contains(node.scalar()))
                    .ifPresent(found::add);
        } else if (tool.equals("rust")
                && node.key().equals("uses")
                && node.scalar().matches("dtolnay/rust-toolchain@1\\.[\\d.]+")) {
            String version = node.scalar().substring(node.scalar().indexOf('@') + 1);
            found.add(new RuntimeMention(
                    node.start() + node.source().lastIndexOf(version), version, RuntimeMention.Form.TAG));
        }
    }

    private boolean isActionsInput(JsonDocument node, List<JsonDocument> outer) {
        return node.key().matches("version|toolchain")
                && outer.size() > 1
                && outer.get(0).key().equals("with")
                && ACTIONS.containsKey(tool)
                && outer.get(1).at("uses").scalar().matches("(?i)" + ACTIONS.get(tool) + "@.*");
    }

    private void value(JsonDocument node, List<JsonDocument> outer) {
        Matcher expression = EXPRESSION.matcher(node.scalar());
        if (!expression.matches()) {
            found.add(scalar(node));
        } else if (expression.group(1).equals("matrix")) {
            outer.stream()
                    .map(job -> job.at("strategy", "matrix"))
                    .filter(JsonDocument::exists)
                    .findFirst()
                    .ifPresent(matrix -> axis(matrix, expression.group(2)));
        } else {
            outer.stream()
                    .map(scope -> scope.at("env", expression.group(2)))
                    .filter(JsonDocument::exists)
                    .findFirst()
                    .ifPresent(variable -> found.add(scalar(variable)));
        }
    }

    /** A matrix of several versions says what is supported, which is another decision than what is used. */
    private void axis(JsonDocument matrix, String name) {
        List<JsonDocument> values = Stream.of(
                        Stream.of(matrix.at(name)),
                        matrix.at(name).children().values().stream(),
                        Stream.of("include", "exclude")
                                .flatMap(list -> matrix.at(list).children().values().stream())
                                .map(row -> row.at(name)))
                .flatMap(nodes -> nodes)
                .filter(value -> value.type() == JsonDocument.Type.STRING)
                .toList();
        if (values.stream().map(JsonDocument::scalar).distinct().count() > 1) {
            found.add(new RuntimeMention(
                    values.get(0).start(),
                    values.stream().map(JsonDocument::scalar).distinct().collect(Collectors.joining(", ")),
                    RuntimeMention.Form.SCALAR,
                    "it is a matrix of several versions"));
        } else {
            values.forEach(value -> found.add(scalar(value)));
        }
    }

    private static RuntimeMention scalar(JsonDocument node) {
        String text = node.source().replaceFirst("^&\\S+ +", "");
        return new RuntimeMention(node.end() - text.length(), text, RuntimeMention.Form.SCALAR);
    }
}

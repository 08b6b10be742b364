package dev.versionx.ecosystem.cargo;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Gets a registry's token from cargo's credential providers. Those that are built on a system keychain are out of reach. */
final class CargoCredentials {
    private static final String[] GLOBAL = {"registry", "global-credential-providers"};

    private static final String FROM_STDOUT = "cargo:token-from-stdout";

    private final CargoConfig config;
    private final CargoRegistrySource source;

    CargoCredentials(CargoConfig config, CargoRegistrySource source) {
        this.config = config;
        this.source = source;
    }

    Optional<String> token(Context context) {
        for (List<String> provider : providers()) {
            Optional<String> token = switch (provider.get(0)) {
                case "cargo:token" -> stored();
                case FROM_STDOUT -> fromStdout(context, provider.subList(1, provider.size()));
                default -> provider.get(0).startsWith("cargo:") ? Optional.empty() : fromPlugin(context, provider);
            };
            if (token.isPresent()) {
                return token;
            }
        }
        return Optional.empty();
    }

    /** Whether the user has a token that any address would get, by going under this source's name. */
    boolean followsTheName() {
        return providers().stream()
                .map(provider -> provider.get(0))
                .anyMatch(kind -> kind.equals("cargo:token")
                        ? stored().isPresent()
                        : kind.equals(FROM_STDOUT) || (source.registry() != null && !kind.startsWith("cargo:")));
    }

    /** Strongest first. */
    private List<List<String>> providers() {
        List<List<String>> providers = new ArrayList<>();
        List<String> own = source.registry() == null ? List.of() : config.command(key("credential-provider"));
        if (!own.isEmpty()) {
            return List.of(unaliased(own));
        }
        for (CargoConfig.Layer layer : config.setting(GLOBAL)) {
            List<String> listed = new ArrayList<>(CargoConfig.words(layer.toml().at(GLOBAL)));
            Collections.reverse(listed);
            listed.forEach(text -> providers.add(CargoConfig.anchored(CargoConfig.words(text), layer.base())));
        }
        CargoConfig.words(config.variable(GLOBAL).orElse(""))
                .forEach(name -> providers.add(0, CargoConfig.anchored(List.of(name), config.directory())));
        providers.removeIf(List::isEmpty);
        return providers.isEmpty()
                ? List.of(List.of("cargo:token"))
                : providers.stream().map(this::unaliased).toList();
    }

    private List<String> unaliased(List<String> provider) {
        List<String> alias = provider.size() == 1 && !provider.get(0).startsWith("cargo:")
                ? config.command("credential-alias", provider.get(0))
                : List.of();
        return alias.isEmpty() ? provider : alias;
    }

    private String[] key(String name) {
        return CargoDependencyEntry.DEFAULT_REGISTRY.equals(source.registry())
                ? new String[] {"registry", name}
                : new String[] {"registries", String.valueOf(source.registry()), name};
    }

    /** The default registry's token is for publishing: reading needs none. */
    private Optional<String> stored() {
        if (source.registry() == null || source.index().isEmpty()) {
            return Optional.empty();
        }
        String[] key = key("token");
        return config.variable(key)
                .or(() -> config.credentials().flatMap(file -> file.at(key).string()))
                .or(() -> config.string(key));
    }

    private Optional<String> fromStdout(Context context, List<String> command) {
        List<String> line = command.stream()
                .map(word -> word.replace("{index_url}", source.index()))
                .toList();
        return run(context, "exec \"$@\"", "", line).lines().findFirst();
    }

    /** A plugin greets, reads one request and answers it. Its input ends there. */
    private Optional<String> fromPlugin(Context context, List<String> provider) {
        ObjectNode request = Json.object().put("v", 1).put("kind", "get").put("operation", "read");
        request.putObject("registry").put("index-url", source.index()).put("name", source.registry());
        provider.stream().skip(1).forEach(request.putArray("args")::add);
        String output = run(
                context,
                "printf '%s\\n' \"$0\" | \"$@\"",
                request.toString(),
                List.of(provider.get(0), "--cargo-plugin"));
        JsonNode answer;
        try {
            answer = Json.parse(output.lines().skip(1).findFirst().orElse("{}"));
        } catch (Json.Mismatch e) {
            // The parser's message may quote the token.
            throw failure(provider.get(0), "its answer is not JSON");
        }
        if (answer.path("Err").path("kind").asString("").equals("other")) {
            throw failure(provider.get(0), answer.path("Err").path("message").asString(""));
        }
        return Optional.of(answer.path("Ok").path("token").asString("")).filter(token -> !token.isEmpty());
    }

    private String run(Context context, String script, String input, List<String> command) {
        Command shell = Command.require(context, "sh", "Put /bin on PATH.")
                .in(config.directory())
                .env("CARGO_REGISTRY_INDEX_URL", source.index())
                .verbatim(List.of("-c", script, input))
                .verbatim(command);
        if (source.registry() != null) {
            shell.env("CARGO_REGISTRY_NAME_OPT", source.registry());
        }
        Command.find(context, "cargo")
                .ifPresent(cargo -> shell.env("CARGO", cargo.program().toString()));
        Command.Result result = shell.run();
        if (!result.succeeded()) {
            throw failure(command.get(0), result.stderr());
        }
        return result.stdout();
    }

    private static VersionxException failure(String provider, String reason) {
        return new VersionxException(
                ErrorCode.TOOL_FAILED,
                "cargo's credential provider " + UntrustedText.quote(provider) + " failed:\n"
                        + UntrustedText.block(reason),
                "Run cargo login for the registry.");
    }
}

package dev.versionx.ecosystem.cargo;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where cargo gets a registry's crates, after source replacement.
 *
 * @param index as cargo writes it, and empty for the default registry
 * @param registry the name that its token goes by, if it has one
 * @param vendor the local source that stands in for it, if any. Versions are still looked up in the index.
 */
record CargoRegistrySource(
        String index, @Nullable String registry, @Nullable String vendor) {
    static CargoRegistrySource of(CargoConfig config, String registry, String crate) {
        boolean isDefault = registry.equals(CargoDependencyEntry.DEFAULT_REGISTRY);
        String index = isDefault ? "" : registry.contains("://") ? registry : indexOf(config, registry, crate);
        CargoRegistrySource source =
                new CargoRegistrySource(index, registry.contains("://") ? nameOf(config, index) : registry, null);
        String name = isDefault
                ? registry
                : config.names("source").stream()
                        .filter(key -> isAt(config.string("source", key, "registry"), index))
                        .findFirst()
                        .orElse("");
        Set<String> seen = new HashSet<>();
        for (Optional<String> next = config.string("source", name, "replace-with");
                next.isPresent();
                next = config.string("source", name, "replace-with")) {
            name = next.get();
            Optional<String> address = config.string("source", name, "registry");
            if (!seen.add(name)) {
                throw invalid(crate, "the source " + UntrustedText.quote(name) + " is replaced in a circle");
            } else if (config.string("source", name, "directory").isPresent()
                    || config.string("source", name, "local-registry").isPresent()) {
                source = new CargoRegistrySource(source.index, source.registry, name);
            } else if (address.isPresent()) {
                source = new CargoRegistrySource(address.get(), nameOf(config, address.get()), null);
            } else if (name.equals(CargoDependencyEntry.DEFAULT_REGISTRY)) {
                source = new CargoRegistrySource("", name, null);
            } else if (!config.names("source").contains(name)) {
                source = new CargoRegistrySource(indexOf(config, name, crate), name, null);
            }
        }
        return source;
    }

    private static String indexOf(CargoConfig config, String registry, String crate) {
        return config.string("registries", registry, "index")
                .orElseThrow(() -> invalid(crate, "the registry " + UntrustedText.quote(registry) + " has no index"));
    }

    static @Nullable String nameOf(CargoConfig config, String index) {
        Stream<String> inEnvironment = config.context().env().keySet().stream()
                .filter(variable -> variable.matches("CARGO_REGISTRIES_.+_INDEX"))
                .map(variable ->
                        variable.replaceAll("^CARGO_REGISTRIES_|_INDEX$", "").toLowerCase(Locale.ROOT))
                .sorted();
        return Stream.concat(config.names("registries").stream(), inEnvironment)
                .filter(name -> isAt(config.string("registries", name, "index"), index))
                .findFirst()
                .orElse(null);
    }

    private static boolean isAt(Optional<String> address, String index) {
        return address.filter(text -> text.replaceFirst("/$", "").equals(index.replaceFirst("/$", "")))
                .isPresent();
    }

    private static VersionxException invalid(String crate, String reason) {
        return new VersionxException(
                ErrorCode.CONFIG_INVALID,
                "Cannot look up " + crate + ": " + reason + " in cargo's configuration",
                "Check [registries] and [source] in .cargo/config.toml.");
    }

    /** A plan cannot carry vendored sources, and a lockfile without them would break the build. */
    void refuseVendored() {
        if (vendor != null) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "Crates are vendored in the source " + UntrustedText.quote(vendor) + ", which a plan cannot update",
                    "Take replace-with out of .cargo/config.toml, update, and run cargo vendor. Or leave Rust out with --ecosystem.");
        }
    }
}

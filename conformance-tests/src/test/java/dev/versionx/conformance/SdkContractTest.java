package dev.versionx.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.versionx.Core;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Contract;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The SDK is the types in sdk-types.txt. A method that mentions any other type of ours is the engine's, and is not promised. */
class SdkContractTest {
    private final Set<Class<?>> sdk = new HashSet<>();
    private final Contract contract = new Contract();

    @BeforeEach
    void readTheList() throws IOException, ClassNotFoundException {
        for (String name : Files.readAllLines(Checkout.top().resolve("conformance-tests/sdk-types.txt"))) {
            sdk.add(Class.forName("dev.versionx." + name, false, Core.class.getClassLoader()));
        }
    }

    @Test
    void everyReleasedTypeAndMethodIsStillThere() throws IOException {
        sdk.forEach(this::describe);

        contract.assertKeeps("sdk.txt");
    }

    @Test
    void aProgramCanUseEveryFacadeAndReadEveryResultWithListedTypesAlone() {
        List<Class<?>> facades = new ClassFileImporter()
                .importUrl(Core.class.getProtectionDomain().getCodeSource().getLocation()).stream()
                        .filter(type ->
                                Set.of("dev.versionx", "dev.versionx.error").contains(type.getPackageName()))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .toList();
        Stream<Method> components = sdk.stream()
                .filter(Class::isRecord)
                .flatMap(type -> Arrays.stream(type.getRecordComponents()))
                .map(RecordComponent::getAccessor);

        assertThat(sdk).containsAll(facades);
        assertThat(Stream.concat(facades.stream().flatMap(type -> Arrays.stream(type.getMethods())), components))
                .as("Keep the type out of the SDK's way, or choose to promise it in sdk-types.txt")
                .allMatch(method -> mentioned(method).allMatch(this::isPromised));
        assertThat(sdk.stream().filter(Class::isSealed).flatMap(type -> Arrays.stream(type.getPermittedSubclasses())))
                .allMatch(sdk::contains);
    }

    private void describe(Class<?> type) {
        String name = name(type);
        contract.offers(name, type.isInterface() ? "interface" : "class");
        Stream.concat(Arrays.stream(type.getGenericInterfaces()), Stream.ofNullable(type.getGenericSuperclass()))
                .filter(parent -> parent != Object.class && classes(parent).allMatch(this::isPromised))
                .forEach(parent -> contract.offers(name, "is " + name(parent)));
        if (Modifier.isFinal(type.getModifiers()) || type.isSealed()) {
            contract.demands(name, "no subclass");
        }
        for (Field field : type.getFields()) {
            if (classes(field.getGenericType()).allMatch(this::isPromised)) {
                contract.offers(name + "#" + field.getName(), kind(field) + name(field.getGenericType()));
            }
        }
        List<Executable> all = new ArrayList<>(List.of(type.getMethods()));
        all.addAll(List.of(type.getConstructors()));
        all.stream()
                .filter(member -> isOurs(member.getDeclaringClass())
                        && !member.getName().matches("equals|hashCode|toString")
                        && mentioned(member).allMatch(this::isPromised))
                .forEach(member -> describe(type, member));
    }

    private void describe(Class<?> type, Executable member) {
        String signature = (member instanceof Constructor<?> ? "new" : member.getName())
                + Arrays.stream(member.getGenericParameterTypes())
                        .map(SdkContractTest::name)
                        .collect(Collectors.joining(", ", "(", ")"));
        String subject = name(type) + "#" + signature;
        contract.subject(subject);
        if (member instanceof Method method) {
            contract.offers(subject, kind(method) + name(method.getGenericReturnType()));
        }
        if (member.isVarArgs()) {
            contract.offers(subject, "varargs");
        }
        Arrays.stream(member.getExceptionTypes()).forEach(thrown -> contract.demands(subject, "catch " + name(thrown)));
        if (Modifier.isAbstract(member.getModifiers()) && !type.isSealed()) {
            contract.demands(name(type), signature);
        }
    }

    private boolean isPromised(Class<?> type) {
        return !isOurs(type) || sdk.contains(type);
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("dev.versionx.");
    }

    private static String kind(Member member) {
        return Modifier.isStatic(member.getModifiers()) ? "static " : "";
    }

    private static String name(Type type) {
        return type.getTypeName().replaceAll("\\b(dev\\.versionx|java\\.lang|java\\.util)\\.", "");
    }

    private static Stream<Class<?>> mentioned(Executable member) {
        return Stream.concat(
                        Arrays.stream(member.getGenericParameterTypes()),
                        member instanceof Method method ? Stream.of(method.getGenericReturnType()) : Stream.empty())
                .flatMap(SdkContractTest::classes);
    }

    private static Stream<Class<?>> classes(Type type) {
        if (type instanceof Class<?> plain) {
            return plain.isArray() ? classes(plain.getComponentType()) : Stream.of(plain);
        } else if (type instanceof ParameterizedType generic) {
            return Stream.concat(Stream.of(generic.getRawType()), Arrays.stream(generic.getActualTypeArguments()))
                    .flatMap(SdkContractTest::classes);
        } else if (type instanceof WildcardType wildcard) {
            return Arrays.stream(wildcard.getUpperBounds()).flatMap(SdkContractTest::classes);
        }
        return Stream.empty();
    }
}

// The files are written by NumPy, h5py and Octave themselves.

#include "models/support/text.h"
#include "testbenches/tests/support/tables.h"

namespace dctsim::test {
namespace {

const Rows kCounts = {{0, 1, 2}, {3, 4, 100}};

class ArrayFiles : public Readers {
 protected:
  void python(const std::string& code) {
    write("make.py", "import numpy as np\nT = np.array([[0, 1, 2], [3, 4, 100]])\n" + code);
    output_of("/usr/bin/python3 make.py");
  }

  void octave(const std::string& code) {
    write("make.m", "T = [0 1 2; 3 4 100];\n" + code);
    output_of("octave-cli --norc --quiet make.m");
  }

  std::string refusal(const std::string& path) {
    return error_of([&] { matrix_in(path); });
  }

  /// Every shorter copy of a file must be refused.
  void expect_no_part_to_pass(const std::string& path) {
    const std::string whole = read(path);
    for (std::size_t size = 0; size < whole.size(); size += 3) {
      EXPECT_NE(refusal_of("cut" + path, whole.substr(0, size)), "no error") << path << size;
    }
  }
};

TEST_F(ArrayFiles, ReadsNpyOfEveryRealTypeAndOrder) {
  const std::string types = "i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f16";
  python("for t in '" + types + R"('.split():
    for end, ending in ('<', 'l'), ('>', 'b'):
        for order in 'CF':
            np.save(t + ending + order, T.astype(end + t, order=order))
np.save('bool', T > 2)
np.save('half', np.array([-0.375, 2.0 ** -24], 'f2'))
np.lib.format.write_array(open('v3.npy', 'wb'), -T.astype('i1'), (3, 0))
np.save('flat', np.arange(4))
)");
  for (const std::string& type : words_in(types)) {
    for (const char* layout : {"lC.npy", "lF.npy", "bC.npy", "bF.npy"}) {
      EXPECT_EQ(matrix_in(type + layout), kCounts) << type << layout;
    }
  }
  EXPECT_EQ(matrix_in("bool.npy"), (Rows{{0, 0, 0}, {1, 1, 1}}));
  EXPECT_EQ(matrix_in("half.npy"), (Rows{{-0.375, 0x1p-24}}));
  EXPECT_EQ(matrix_in("v3.npy"), (Rows{{0, -1, -2}, {-3, -4, -100}}));
  EXPECT_EQ(vectors_in("- <flat.npy", 2), "0,1\n2,3\n");
  expect_no_part_to_pass("i2lC.npy");
}

TEST_F(ArrayFiles, RefusesNpyThatIsNoRealTable) {
  python(R"(np.save('complex', T * 1j)
np.save('object', T.astype(object))
np.save('record', np.zeros(2, 'i4,i4'))
np.save('cube', np.zeros((2, 2, 2)))
np.save('nan', T * [1, np.nan, 1])
np.savez('archive', T)
with open('two.npy', 'wb') as file:
    np.save(file, T)
    np.save(file, T)
)");
  for (const char* path : {"complex.npy", "object.npy", "record.npy"}) {
    EXPECT_THAT(refusal(path), HasSubstr("not real numbers"));
  }
  EXPECT_THAT(refusal("cube.npy"), HasSubstr("3 dimensions"));
  EXPECT_THAT(refusal("nan.npy"), HasSubstr("row 1, column 2"));
  EXPECT_THAT(refusal("archive.npz"), HasSubstr("zip archive"));
  EXPECT_THAT(refusal("two.npy"), HasSubstr("several arrays"));
}

TEST_F(ArrayFiles, ReadsWhatOctaveSaves) {
  SKIP_WITHOUT_PACKAGES("octave");
  octave(R"(I = int16(T); F = single(T); B = T > 2; D = diag([1 2]); n = 3; s = 'text';
C = T * 1i; S = sparse(T); Q = zeros(2, 2, 2); R.T = [9 9]; L = {[9 9], 9}; X = (-4:3)';
for kind = {'text', 'v6', 'v7'}
  save(['-' kind{1}], [kind{1} '.mat'], 'L', 'R', 'T', 'I', 'F', 'B', 'D', 'C', 'S', 'Q', 'X');
  save(['-' kind{1}], ['one' kind{1} '.mat'], 'n', 's', 'T');
end
save -v4 v4.mat T
save -binary binary.mat T
save -v7 alone.mat T
W = mod(reshape(1:80000, 40000, 2), 100); save long.txt W T; csvwrite('long.csv', W);)");
  for (const std::string file : {"text.mat", "v6.mat", "v7.mat"}) {
    for (const char* name : {":T", ":I", ":F"}) {
      EXPECT_EQ(matrix_in(file + name), kCounts) << file << name;
    }
    EXPECT_EQ(matrix_in("one" + file), kCounts);
    EXPECT_EQ(matrix_in(file + ":B"), (Rows{{0, 0, 0}, {1, 1, 1}}));
    EXPECT_EQ(matrix_in(file + ":D"), (Rows{{1, 0}, {0, 2}}));
    EXPECT_EQ(vectors_in("-:X <" + file, 4), "-4,-3,-2,-1\n0,1,2,3\n");
    for (const char* names : {"several variables: ", "T, I, F, B, D, C, S, Q, X", "L, R"}) {
      EXPECT_THAT(refusal(file), HasSubstr(names));
    }
    for (const char* name : {":C", ":L", ":R"}) {
      EXPECT_THAT(refusal(file + name), HasSubstr("real numbers")) << file << name;
    }
    EXPECT_THAT(refusal(file + ":S"), HasSubstr("sparse"));
    EXPECT_THAT(refusal(file + ":Q"), HasSubstr("3 dimensions"));
  }
  EXPECT_EQ(matrix_in("v4.mat"), kCounts);
  EXPECT_THAT(refusal("binary.mat"), HasSubstr("Octave's binary format"));
  EXPECT_TRUE(vectors_in("long.txt:W", 2) == read("long.csv"));
  expect_refusal(identity_run(2) + "long.txt", "several variables: W, T");
  for (std::size_t at = 136; at < read("alone.mat").size(); ++at) {
    std::string damaged = read("alone.mat");
    damaged[at] ^= 1;
    EXPECT_THAT(refusal_of("damaged.mat", damaged), HasSubstr("damaged .mat")) << at;
  }
  for (const char* path : {"v4.mat", "onev6.mat", "alone.mat"}) {
    expect_no_part_to_pass(path);
  }
}

TEST_F(ArrayFiles, ReadsMatFilesOfVersionSevenPointThree) {
  python(R"(import h5py
with h5py.File('v73.mat', 'w', userblock_size=512) as file:
    for name, kind in ('T', 'double'), ('I', 'int16'):
        data = file.create_dataset(name, data=T.T.astype(kind), compression='gzip')
        data.attrs['MATLAB_class'] = np.bytes_(kind)
with open('v73.mat', 'r+b') as file:
    file.write(b'MATLAB 7.3 MAT-file'.ljust(116) + bytes(8) + b'\0\2IM')
)");
  EXPECT_EQ(matrix_in("v73.mat:T"), kCounts);
  EXPECT_EQ(vectors_in("v73.mat:I", 3), "0,1,2\n3,4,100\n");
  EXPECT_THAT(refusal("v73.mat"), HasSubstr("several variables: I, T"));
  EXPECT_THAT(refusal_of("cut.mat", read("v73.mat").substr(0, 2000)), HasSubstr("damaged"));
}

TEST_F(ArrayFiles, AnObjectBesideTheArrayDoesNoHarm) {
  const std::string path = case_path("arrays/with_object.mat");
  EXPECT_EQ(matrix_in(path + ":T"), (Rows{{1, 1, 1, 1}, {1, 0.5, -0.5, -1}}));
  EXPECT_THAT(refusal(path + ":options"), HasSubstr("not an array of real numbers"));
}

TEST_F(ArrayFiles, AStackOfBlocksIsIndexedAsInItsLanguage) {
  SKIP_WITHOUT_PACKAGES("octave");
  python("A = np.arange(12).reshape(3, 2, 2)\nnp.save('c', A)\nnp.save('f', np.asfortranarray(A))");
  octave("A = cat(3, [0 1; 2 3], [4 5; 6 7], [8 9; 10 11]); save -v7 a.mat A; save a.txt A");
  for (const std::string file : {"c.npy", "f.npy", "a.mat", "a.txt"}) {
    EXPECT_EQ(vectors_in(file + " --dims 2", 2), "0,1\n2,3\n4,5\n6,7\n8,9\n10,11\n") << file;
    expect_refusal(identity_run(3) + file + " --dims 2", "takes blocks of 3 x 3");
  }
}

// The values are cut short, so to unpack them would give another error.
TEST_F(ArrayFiles, AWrongShapeIsRefusedBeforeItsValuesAreUnpacked) {
  python(R"(import struct, zlib
array = struct.pack('<10I', 14, 2**31 + 48, 6, 8, 6, 0, 5, 8, 16384, 16384) + b'\1\0\1\0Z\0\0\0'
packed = zlib.compress(array + struct.pack('<2I', 9, 2**31) + bytes(2**24))[:-9]
header = b'MATLAB 5.0'.ljust(116) + bytes(8) + b'\0\1IM'
open('z.mat', 'wb').write(header + struct.pack('<2I', 15, len(packed)) + packed)
)");
  EXPECT_THAT(refusal("z.mat"), HasSubstr("z.mat:Z is 16384 x 16384, but a matrix has at most 64"));
  expect_refusal(identity_run(8) + "z.mat", "has 16384 rows of 16384 values");
  expect_refusal("dctsim image z.mat", "z.mat:Z: it has 16384 x 16384 pixels");
}

TEST_F(ArrayFiles, RefusesOctaveTextThatBeliesItsHeader) {
  const std::string header = "# name: T\n# type: matrix\n# rows: 2\n# columns: 2\n";
  EXPECT_THAT(refusal_of("t.txt", header + " 1 2\n"), HasSubstr("the header promises 2"));
  EXPECT_THAT(refusal_of("t.txt", header + " 1 2\n 3 4\n 5 6\n"), HasSubstr("line 7"));
  EXPECT_THAT(refusal_of("t.txt", header + " 1 2\n 3 NA\n"), HasSubstr("line 6, column 2"));
  EXPECT_THAT(refusal_of("t.txt", "# name: T\n# type: int8 matrix\n# ndims: 2\n 1\n 23\n"),
              HasSubstr("has 1 dimension;"));
}

}  // namespace
}  // namespace dctsim::test

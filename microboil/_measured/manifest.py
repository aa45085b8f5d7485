"""The address and checksum of every file."""

_HOST = "https://raw.githubusercontent.com"
_SHEARDATA = f"{_HOST}/atrettel/sheardata/a6e99e8e4328f6fb6d1375893d186762c5e7ab64/data"
_CFD_OSV = f"{_HOST}/CoReiss/CFD_OSV/65ecce6cff8e3613b3cd51a38aa3b65d7e7d0818/data"
_XBOIL = f"{_HOST}/omid-bidar/XBOIL/d36da5a3d901951000cd94bae90696fa470b77c2/data"
_COINN = f"{_HOST}/alejomonbar/CoINN/c445fa672caa461579321ca93d0cb10962f4a640/Data/Keniar"
_MILAN = (
    f"{_HOST}/FarzadJavan"
    "/Pressure-Drop-Estimation-of-Two-Phase-Adiabatic-Flows-in-Smooth-Tubes"
    "/4afead897bb850363b30454c602185cca0a20b2f/src/pressure_drop_estimation/data"
)

#: Each file by its place in the folder: its address, pinned to a commit, and its SHA-256.
FILES: dict[str, tuple[str, str]] = {
    "stanton-pannell-1914/wall_shear_stress_measurements.csv": (
        f"{_SHEARDATA}/D1914001/wall_shear_stress_measurements.csv",
        "d8f0898dc011a89cd46fa23c28446eb5a6c7994b5e3df22df58653b32a617941",
    ),
    "stanton-pannell-1914/pipes.csv": (
        f"{_SHEARDATA}/D1914001/pipes.csv",
        "75f21991410703b9b6535639d90b68827df6eaa2c693f7fc44fcf120f0be1aed",
    ),
    "reiss-2024/OSV_database.csv": (
        f"{_CFD_OSV}/OSV_database.csv",
        "d0c3b1d7ecc211dc73900d2e3030cd1ac5459ce179bcb3701f5983524fe81be0",
    ),
    "reiss-2024/conditions.csv": (
        f"{_CFD_OSV}/Exemple_alpha_of_x/conditions.csv",
        "4c3f095158d43930242492c107715428b97189dac3ad658b07adaebe7fea1af0",
    ),
    "reiss-2024/Rouhani_A.csv": (
        f"{_CFD_OSV}/Exemple_alpha_of_x/Rouhani_A.csv",
        "1bfa957d689cd3a5bc096e1faee1ecc23494c031a3d8296280298a731e927b43",
    ),
    "reiss-2024/Rouhani_B.csv": (
        f"{_CFD_OSV}/Exemple_alpha_of_x/Rouhani_B.csv",
        "328d24ae7bda70155c88108322afa4e42efbaac18a91a911cbe2695aca0f4642",
    ),
    "reiss-2024/Sekoguchi_A.csv": (
        f"{_CFD_OSV}/Exemple_alpha_of_x/Sekoguchi_A.csv",
        "f5ea2aa31886f4b95eed58c9ff6a4bc6eb008690a23b07257e4b62ff72dbe8f5",
    ),
    "reiss-2024/Zeitoun_A.csv": (
        f"{_CFD_OSV}/Exemple_alpha_of_x/Zeitoun_A.csv",
        "4ffe92ec298aecdfd69f0fa72cd16f5359573c4f6c579ff0231d4c9f224f6108",
    ),
    "reiss-2024/Zeitoun_B.csv": (
        f"{_CFD_OSV}/Exemple_alpha_of_x/Zeitoun_B.csv",
        "849c7bba211e193e0f6ee0fd85ccaaac546f13a237e221f98ff9841c72c3e5d1",
    ),
    "phillips-2014/Phillips.mat": (
        f"{_XBOIL}/Phillips.mat",
        "682a2c92fc851343e9625eaabab242cbc5c7e8c51bb26bfe63e884e4adddc0b9",
    ),
    "nrc-chf/chf_public.csv": (
        f"{_HOST}/zhouzhouwen"
        "/cutting-edge-artificial-intelligence-methods-for-prediction-of-critical-heat-flux"
        "/669082b702c7b4043d35376e59e90cb5358ce42e/phase1-chf-exercises-main%20%285input%29"
        "/data/chf_public.csv",
        "5908f96cb5e052e8200f14d1f66a97e6067196859c9ec9883cc675559afe639c",
    ),
    "taylor-bubbles/photographs.zip": (
        f"{_HOST}/Harin22/university-of-birmingham-research-work"
        "/6d1c99ba2e088f60814aa6137d085730b949b768/datasets"
        "/Taylor%20bubble%20flow.v1i.coco-segmentation.zip",
        "b74a30d6a477a35e76ce027aa8358858c6bb8f25d3ecd22f65ab3c3f96b33b70",
    ),
    "keniar/Fig7a.npy": (
        f"{_COINN}/Fig7a.npy",
        "42528e9ce0c9b081c64d3fef766fa360b499b9b284b789e09e98c4a798b53aae",
    ),
    "keniar/Fig7b.npy": (
        f"{_COINN}/Fig7b.npy",
        "7819c8d6ab85c63e7bb373b90cb22496385e2c729781b3d6b9f08768a8dacc9b",
    ),
    "keniar/Fig7c.npy": (
        f"{_COINN}/Fig7c.npy",
        "e4e0bd594a1f3cfc750484171f1b6e71a7ed91eca6faae42164b52dc1d5902f4",
    ),
    "keniar/Fig7d.npy": (
        f"{_COINN}/Fig7d.npy",
        "a85c488e8a627820913a1d1404754c43ed57a614b214252c6e760ad6530ae2a0",
    ),
    "keniar/Fig7e.npy": (
        f"{_COINN}/Fig7e.npy",
        "e763e2e53fb551e3cc4ecd6f373224b148c8439241be955fcb7de0e71572548b",
    ),
    "milan-air-water/raw_data.csv": (
        f"{_MILAN}/raw_data.csv",
        "b32016177d7e3abe0f7d449fd572dcb30b112e4652cc6411d38eaac4fd74c6f6",
    ),
    "milan-air-water/X_train.csv": (
        f"{_MILAN}/X_train.csv",
        "16c3ae10461f0e966bff5dc0465e6acaa0bd7d4e606ef163d28e827732e351df",
    ),
    "milan-air-water/X_test.csv": (
        f"{_MILAN}/X_test.csv",
        "48e1b6405f63a8406014a5909c2c04dd486d811269c8e9ee72688c33ac353e28",
    ),
    "milan-air-water/y_train.csv": (
        f"{_MILAN}/y_train.csv",
        "21ab5be0b4177d2cd26337990cd49de2977b8e2ba9bace5265e5ea7fa97313f0",
    ),
    "milan-air-water/y_test.csv": (
        f"{_MILAN}/y_test.csv",
        "bac4124e96cb68525e2213f9def29b265dd70b518f526b0eb71880097c0b84ff",
    ),
    "qu-mudawar-2003/qu2003_fig6_digitized.csv": (
        f"{_HOST}/ishtiaqahmed21-hub/two-phase-dryout-knockdown"
        "/f8df45cc1f9b4ac7de64bc2e9065b02a6125ff8b/qu2003_fig6_digitized.csv",
        "51c0fe20f992edea5dcd56501292bd8067b88faa460689adec01ab0427b5a348",
    ),
    "r134a-workbook/boiling.xlsx": (
        f"{_HOST}/sukruc/htp-dp/dc1d085d40ef139a3e60d92894d1fe8fd1a17dd5/data"
        "/Boiling%20ANN%20data.xlsx",
        "c0701b57779707e30880fc01e3480750802210f00e4e7f480fcbd10404c25dc0",
    ),
}
